package dozewatch.job;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.PlainText;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.history.Rescore;
import dozewatch.job.options.JobOptions;
import dozewatch.job.options.RescoreOptions;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.UnreachableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.core.execution.DetachedJobExecutionResult;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;

/** The entry point of the jar that is submitted to a Flink cluster. */
public final class ClusterMain {
  private static final long RETRY_MS = 2000;

  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    if (args.length > 0 && args[0].equals("rescore")) {
      rescore(parse(new RescoreOptions(), Arrays.copyOfRange(args, 1, args.length)));
      return;
    }
    JobOptions options = parse(new JobOptions(), args);
    JobSettings settings = options.settings();
    KafkaAccess kafka = await(() -> options.kafka.connectJob(ClusterMain::warn));
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    boolean isApplication = "embedded".equals(env.getConfiguration().get(DeploymentOptions.TARGET));
    KafkaEndpoints endpoints =
        isApplication ? await(() -> options.endpoints(kafka)) : options.endpoints(kafka);
    DozeJob.define(env, endpoints, settings);
    env.execute(DozeJob.NAME);
  }

  private static <T> T parse(T options, String[] args) {
    new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(args);
    return options;
  }

  private static void rescore(RescoreOptions options) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    DozeJob.configure(env);
    Rescore rescore =
        options.plan(env.getParallelism(), env.getMaxParallelism(), ClusterMain::warn);
    rescore.define(env);
    if (!(env.execute(Rescore.NAME) instanceof DetachedJobExecutionResult)) {
      List<String> errors = new ArrayList<>();
      warn(rescore.report(ClusterMain::warn, errors::add));
      errors.forEach(ClusterMain::warn);
      require(
          errors.isEmpty(), errors.size() + " input(s) could not be read. The rest are scored.");
    }
  }

  private static void warn(String warning) {
    System.err.println("dozewatch: " + PlainText.printable(warning));
  }

  /**
   * In application mode, a main that throws fails the job for good, whatever the restart strategy.
   */
  private static <T> T await(Callable<T> connection) throws Exception {
    while (true) {
      try {
        return connection.call();
      } catch (UnreachableException e) {
        warn(e.getMessage() + " Trying again.");
        Thread.sleep(RETRY_MS);
      }
    }
  }
}
