package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.history.Rescore;
import dozewatch.job.options.RescoreOptions;
import dozewatch.job.topology.DozeJob;
import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rescore",
    description = {
      "Score recordings, or a range of the samples topic, into Parquet tables.",
      "It runs the Flink job in this process, and writes to no topic."
    },
    footer = {
      "  dozewatch rescore drives/ --out scored",
      "  dozewatch rescore --bootstrap-servers kafka:9092 --from 2026-03-01 --to 2026-03-08 --out"
          + " week"
    })
final class RescoreCommand extends Subcommand {
  private static final int STEPS = 1000;

  @Mixin RescoreOptions options;

  @Option(names = "--parallelism", paramLabel = "N", description = "Default: one per core.")
  int parallelism = LocalFlink.DEFAULT_PARALLELISM;

  @Override
  void run(Console console) throws Exception {
    require(
        parallelism >= 1 && parallelism <= DozeJob.MAX_PARALLELISM,
        "--parallelism takes 1 to 720.");
    options.models.placement();
    Rescore rescore = options.plan(parallelism, DozeJob.MAX_PARALLELISM, console::warn);
    try (var lifetime = new Lifetime();
        ProgressBar bar = console.progressBar("Scoring", STEPS)) {
      var config = LocalFlink.withoutRestarts(lifetime.scratch("flink"), parallelism);
      // Accumulators travel with the heartbeats.
      config.set(HeartbeatManagerOptions.HEARTBEAT_INTERVAL, Duration.ofSeconds(1));
      lifetime
          .start(() -> new LocalFlink(config, rescore::define))
          .finish(Rescore.PROGRESS, share -> bar.stepTo(Math.round(share * STEPS)));
      bar.stepTo(STEPS);
    }
    console.progress(rescore.report(console::warn, console::error));
  }
}
