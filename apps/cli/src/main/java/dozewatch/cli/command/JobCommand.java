package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.StateOptions;
import dozewatch.cli.output.Console;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.operator.WarmUp;
import dozewatch.job.options.JobOptions;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.Permissions;
import dozewatch.schemas.Topic;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "job",
    description = {
      "Run the Flink job in this process until Ctrl-C.",
      "Without --bootstrap-servers it also starts a broker, and prints its address."
    },
    footer = {"  dozewatch job", "  dozewatch job --bootstrap-servers kafka:9092"})
final class JobCommand extends Subcommand {
  @Mixin JobOptions options;
  @Mixin StateOptions state;

  @Option(names = "--parallelism", paramLabel = "N", description = "Default: one per core.")
  int parallelism = LocalFlink.DEFAULT_PARALLELISM;

  @Override
  void run(Console console) throws Exception {
    require(parallelism >= 1 && parallelism <= 720, "--parallelism takes 1 to 720.");
    JobSettings settings = options.settings();
    options.models.placement();
    state.check(options.kafka.namesBrokers());
    require(
        settings.scoringGpus().orElse(0.0) == 0,
        "only a cluster hands out GPUs; here, pass --device cuda.");

    try (var lifetime = new Lifetime()) {
      KafkaAccess kafka;
      if (options.kafka.namesBrokers()) {
        kafka = options.kafka.connectJob(console::warn);
      } else {
        var broker = EmbeddedKafka.temporary(lifetime);
        kafka =
            options.kafka.connect(broker.address(), Permissions.toRead(List.of(Topic.values())));
        console.result(broker.address());
      }
      var endpoints = options.endpoints(kafka);
      var config = LocalFlink.configuration(lifetime.scratch("flink"), parallelism);
      state.apply(config, console);
      lifetime.start(() -> new WarmUp(settings.models()));
      LocalFlink flink =
          lifetime.start(
              () -> new LocalFlink(config, env -> DozeJob.define(env, endpoints, settings)));
      Consumer<Throwable> onRestart =
          failure -> console.warn("the job failed and is restarting: " + kafka.reason(failure));
      flink.awaitRunning(onRestart);
      console.progress(
          "The job is reading %s at --bootstrap-servers %s. Ctrl-C stops it."
              .formatted(kafka.topic(Topic.SAMPLES), kafka.bootstrapServers()));
      flink.follow(onRestart);
    }
  }
}
