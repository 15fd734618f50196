package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.detection.Session;
import dozewatch.detection.scoring.Classifier;
import dozewatch.detection.scoring.Model;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.Resampler;
import dozewatch.job.options.ModelOptions;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.ChannelPicker;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Print one model's probability for each row of a matrix of windows.",
    footer = "  dozewatch score rising S1_Positive_rising.mat --rate 1000")
final class ScoreCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "alpha|rising|falling", description = "The model.")
  Task task;

  @Parameters(index = "1", paramLabel = "FILE", description = "A matrix with a window per row.")
  Path file;

  @Mixin RecordingOptions recordingOptions;
  @Mixin ModelOptions models;

  @Override
  void run(Console console) {
    ReadOptions options = recordingOptions.options();
    Model model = models.library().fallback().model(task);
    float[][] rows = Recordings.windows(file, options);
    double rateHz = rate(options, rows, model);
    boolean inverted = options.invertVeog() && task != Task.ALPHA;
    float gain = (float) options.unitUv().orElse(1) * (inverted ? -1 : 1);
    try (var classifier = new Classifier(model, models.placement())) {
      for (int row = 0; row < rows.length; row++) {
        for (int i = 0; i < rows[row].length; i++) {
          rows[row][i] *= gain;
          if (!(Math.abs(rows[row][i]) < 1e12)) {
            throw new BadInputException(
                "%s: row %d holds %s. Remove the row.".formatted(file, row + 1, rows[row][i]));
          }
        }
        classifier.add(Resampler.from(rateHz).resample(rows[row]), model.conditionedSamples());
      }
      for (float probability : classifier.take()) {
        console.out().printf("%.6f%n", probability);
      }
    }
  }

  private double rate(ReadOptions options, float[][] rows, Model model) {
    int length = rows[0].length;
    String holds =
        "It holds %d rows of %d samples, and the %s model's %s s window would make that %s Hz."
            .formatted(
                rows.length,
                length,
                task,
                model.windowS(),
                ChannelPicker.plain(length / model.windowS()));
    require(options.rateHz().isPresent(), file + ": pass --rate HZ. " + holds);
    double rateHz = options.rateHz().getAsDouble();
    require(Session.supportsRate(rateHz), "--rate takes 100 to 4096 Hz.");
    require(
        Math.abs(length - model.windowS() * rateHz) < 1,
        file + ": the rows do not fit --rate. " + holds);
    return rateHz;
  }
}
