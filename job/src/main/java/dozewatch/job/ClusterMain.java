package dozewatch.job;

import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.options.JobOptions;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.schemas.Topic;
import java.util.List;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;

/** The entry point of the jar that is submitted to a Flink cluster. */
public final class ClusterMain {
  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    var options = new JobOptions();
    new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(args);
    JobSettings settings = options.settings();
    var endpoints = new KafkaEndpoints(options.kafka().connect(List.of(Topic.values())));
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    DozeJob.define(env, endpoints, settings);
    env.execute(DozeJob.NAME);
  }
}
