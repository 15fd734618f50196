package dozewatch.cli.command;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.output.SideBySide;
import dozewatch.cli.runner.InProcess;
import dozewatch.job.options.EstimatorOptions;
import dozewatch.job.options.ModelOptions;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.vigilance.EstimatorModel;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "detect",
    description = "Find the dozes in recordings, in this process.",
    footer = {
      "  dozewatch detect drive.mat --format csv",
      "  dozewatch detect matrix.mat --rate 250 --veog 2 --eeg 4 --invert-veog"
    })
final class DetectCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin ResultOutput output;
  @Mixin ModelOptions models;
  @Mixin EstimatorOptions estimators;

  @Override
  void run(Console console) {
    List<EpisodeRecord> episodes = new ArrayList<>();
    List<LevelRecord> levels = new ArrayList<>();
    List<EstimatorModel> enabled = estimators.models();
    output.check(!enabled.isEmpty(), false);
    try (var detection = new InProcess(models, enabled)) {
      List<Drive> drives = inputs.drives(EstimatorModel.channelsOf(enabled), console);
      if (drives.isEmpty()) {
        return;
      }
      output.check(drives, console);
      SideBySide.forEach(
          drives,
          detection::detect,
          found -> {
            found.episodes().forEach(episode -> episodes.add(Records.of(episode)));
            levels.addAll(found.levels());
          },
          console);
    }
    output.print(episodes, levels, console);
  }
}
