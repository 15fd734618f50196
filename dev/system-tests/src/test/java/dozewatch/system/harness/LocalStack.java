package dozewatch.system.harness;

import dozewatch.cli.Outcome;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.options.JobOptions;
import dozewatch.job.topology.DozeJob;
import dozewatch.kafka.KafkaAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import picocli.CommandLine;

/** The production job in this JVM, on a test's own topics. */
public final class LocalStack {
  private LocalStack() {}

  public static Fleet topics(String servers, String prefix, int partitions)
      throws InterruptedException {
    var kafka = new KafkaAccess(servers, prefix, Map.of());
    kafka.createTopics(partitions);
    return new Fleet(kafka);
  }

  public static LocalFlink job(
      Fleet fleet, Path folder, Map<String, String> overrides, Object... flags) throws Exception {
    Configuration config =
        LocalFlink.withoutRestarts(Files.createTempDirectory(folder, "flink"), 2);
    overrides.forEach(config::setString);
    JobOptions options =
        CommandLine.populateCommand(new JobOptions(), Outcome.words(flags).toArray(String[]::new));
    var flink =
        new LocalFlink(
            config, env -> DozeJob.define(env, options.endpoints(fleet.kafka), options.settings()));
    flink.awaitRunning();
    return flink;
  }
}
