package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.LevelLabels;
import dozewatch.vigilance.baseline.Baseline;
import dozewatch.vigilance.baseline.EyesSeen;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.LevelWindows;
import dozewatch.vigilance.window.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A drive's windows as an estimator will get them, for training it. */
final class LabelledDrive {
  private LabelledDrive() {}

  static Path labelsBeside(Drive drive) {
    return Companions.withExtension(Path.of(drive.origin()), ".levels.csv");
  }

  /** A window's label is empty where too little of it is labelled. */
  static void forEachWindow(
      Drive drive,
      InputSpec inputSpec,
      LevelLabels labels,
      BiConsumer<Window, OptionalDouble> out) {
    List<String> lacking = inputSpec.lackingBeside(drive.others().keySet());
    require(
        lacking.isEmpty(),
        "%s: it lacks %s. Check --channels against `dozewatch inspect`."
            .formatted(drive.origin(), lacking));
    var windows = new LevelWindows(inputSpec, drive.session().rateHz());
    List<String> channels = inputSpec.all();
    Baseline baseline = Baseline.start(inputSpec, drive.session());
    Consumer<Window> labelled =
        window ->
            out.accept(window, labels.over(window.endS() - inputSpec.windowS(), window.endS()));
    List<EyesSeen> eyes = new ArrayList<>();
    // The shipped detector, so that an estimator does not depend on the alerts' models.
    try (var scorer = new Scorer(ModelLibrary.shipped(), Placement.CPU)) {
      var detector =
          new Detector(
              drive.session(), scorer, finding -> EyesSeen.in(finding).ifPresent(eyes::add));
      drive.forEachChunk(
          10,
          chunk -> {
            if (!baseline.isComplete()) {
              detector.accept(chunk);
              detector.flush();
              baseline.accept(chunk, inputSpec, eyes);
              eyes.clear();
            }
            windows.accept(
                chunk, channels, window -> baseline.relative(window).ifPresent(labelled), () -> {});
          });
    }
  }
}
