package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.runner.InProcess;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ModelFolder;
import dozewatch.job.options.ModelOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.LevelLabels;
import dozewatch.vigilance.estimator.Kind;
import dozewatch.vigilance.perclos.DecoderFit.Score;
import dozewatch.vigilance.perclos.DecoderParameters;
import dozewatch.vigilance.perclos.DecoderTraining;
import dozewatch.vigilance.perclos.PerclosDecoder;
import dozewatch.vigilance.window.InputSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fit-perclos",
    description = {
      "Fit the PERCLOS decoder to recordings, and print its scores.",
      "Labels come from NAME.levels.csv beside each, or else from its detected dozes."
    },
    footer = "  dozewatch fit-perclos drives/ --channels Fz,Cz,O2 --out perclos")
final class FitPerclosCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin ModelOptions models;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The model folder.")
  Path out = Path.of("");

  @Option(names = "--channels", split = ",", paramLabel = "NAME", description = "Default: O2,VEOG.")
  List<String> channels = List.of("O2", "VEOG");

  @Option(
      names = "--fit-dynamics",
      description = "Fit the state model too, in place of the paper's.")
  boolean ownDynamics;

  @Option(
      names = "--baseline",
      paramLabel = "SECONDS",
      description =
          "Judge each driver against this much of their own open-eyed signal. Default: 0.")
  double baselineS;

  @Override
  void run(Console console) {
    require(
        !Files.exists(out.resolve(ModelFolder.MANIFEST)),
        out + " already holds a model. Remove it, or choose another --out.");
    InputSpec inputSpec =
        Kind.PERCLOS.inputSpec(channels, PerclosDecoder.WINDOW_S, PerclosDecoder.HOP_S, baselineS);
    List<Drive> drives = inputs.drives(inputSpec.all(), console);
    if (console.hasErrors()) {
      return;
    }
    var training = new DecoderTraining(inputSpec, ownDynamics);
    boolean detects = !drives.stream().map(LabelledDrive::labelsBeside).allMatch(Files::exists);
    try (InProcess detection = detects ? new InProcess(models) : null) {
      for (Drive drive : drives) {
        Path file = LabelledDrive.labelsBeside(drive);
        LevelLabels labels =
            detection == null || Files.exists(file)
                ? given(file)
                : detected(drive, detection, console);
        String person = drive.session().subject().split("_", -1)[0];
        LabelledDrive.forEachWindow(drive, inputSpec, labels, training.newDrive(person));
      }
    }
    DecoderParameters decoder = training.fit();
    try {
      PerclosDecoder.write(decoder, inputSpec, out);
    } catch (IOException e) {
      throw new BadInputException("--out " + out + " cannot be written.", e);
    }
    console.progress(
        "Wrote %s with %d features. Use it with --estimator."
            .formatted(out, decoder.encoders().size()));
    print("On the data that it was fitted to", training.score(decoder), console);
    if (training.people() > 1) {
      try {
        print("With each person held out", training.scoreHeldOut(), console);
      } catch (BadInputException e) {
        console.warn("no held-out score: " + e.getMessage());
      }
    }
  }

  private static void print(String title, Score score, Console console) {
    console.result(
        "%s: RMSE %.3f, 95%% interval covers %.1f%% of %d windows"
            .formatted(title, score.rmse(), 100 * score.coverage(), score.windows()));
  }

  private static LevelLabels given(Path file) {
    LevelLabels labels = LevelLabels.read(file);
    require(
        labels.spans().stream().allMatch(span -> span.level() <= 1),
        file + ": PERCLOS runs from 0 to 1, not in percent.");
    return labels;
  }

  private static LevelLabels detected(Drive drive, InProcess detection, Console console) {
    console.progress(
        "%s: no %s, so its detected dozes are the labels"
            .formatted(drive.origin(), LabelledDrive.labelsBeside(drive).getFileName()));
    return LevelLabels.ofDozes(detection.detect(drive, console).episodes(), drive.durationS());
  }
}
