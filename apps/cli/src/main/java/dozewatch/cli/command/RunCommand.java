package dozewatch.cli.command;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.options.WatchOptions;
import dozewatch.cli.output.AlertLine;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.runner.EmbeddedPipeline;
import dozewatch.dashboard.Access;
import dozewatch.job.options.EstimatorOptions;
import dozewatch.job.options.ModelOptions;
import dozewatch.job.topology.JobSettings;
import dozewatch.recordings.drive.Drive;
import dozewatch.replay.Playback;
import dozewatch.schemas.AlertRecord;
import dozewatch.vigilance.EstimatorModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Take recordings through an embedded Kafka and Flink, and print their dozes.",
    footer = {"  dozewatch run drive.mat --format csv", "  dozewatch run drive.mat --serve"})
final class RunCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin ResultOutput output;
  @Mixin ModelOptions models;
  @Mixin EstimatorOptions estimators;
  @Mixin WatchOptions watching;

  @Override
  void run(Console console) throws Exception {
    Playback playback = watching.playback(Playback.FLAT_OUT);
    Optional<Access> page = watching.page();
    JobSettings settings = models.settings(estimators);
    output.check(!settings.estimators().isEmpty(), page.isPresent());
    models.placement();
    List<Drive> drives = inputs.drives(EstimatorModel.channelsOf(settings.estimators()), console);
    if (drives.isEmpty()) {
      return;
    }
    output.check(drives, console);
    for (Drive drive : drives) {
      // The job only logs this, and its log is not shown here.
      for (EstimatorModel model : settings.estimators()) {
        model
            .skipNotice(drive.others().keySet())
            .ifPresent(notice -> console.warn(drive.origin() + ": " + notice));
      }
    }
    Consumer<AlertRecord> alerts =
        playback.speed() == Playback.FLAT_OUT
            ? alert -> {}
            : a -> console.progress(AlertLine.of(a));
    try (var pipeline = new EmbeddedPipeline(settings, console)) {
      if (page.isPresent()) {
        console.progress("Fleet page: " + pipeline.serve(page.get()));
      }
      EmbeddedPipeline.Played played = pipeline.play(drives, playback, alerts);
      output.print(played.episodes(), played.levels(), console);
      watching.linger(pipeline, console);
    }
  }
}
