package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.LevelLabels;
import dozewatch.vigilance.estimator.Kind;
import dozewatch.vigilance.window.InputSpec;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * For training/train alone: writes a network's inputs as big-endian floats, and prints the labels.
 */
@Command(name = "level-inputs", hidden = true)
final class LevelInputsCommand extends Subcommand {
  @Parameters(index = "0")
  Path file;

  @Parameters(index = "1")
  Path target;

  @Option(names = "--kind")
  Kind kind = Kind.MLP;

  @Option(names = "--channels", split = ",")
  List<String> channels = new ArrayList<>();

  @Option(names = "--window")
  double windowS;

  @Option(names = "--hop")
  double hopS;

  @Option(names = "--baseline")
  double baselineS;

  @Mixin RecordingOptions recordingOptions;

  @Override
  void run(Console console) throws IOException {
    InputSpec inputSpec = kind.inputSpec(channels, windowS, hopS, baselineS);
    Drive drive =
        Recordings.drive(file, recordingOptions.options(), inputSpec.all(), console::warn);
    LevelLabels labels = LevelLabels.read(LabelledDrive.labelsBeside(drive));
    require(
        labels.spans().stream().allMatch(span -> span.level() == Math.rint(span.level())),
        LabelledDrive.labelsBeside(drive) + ": this estimator's levels are class numbers from 0.");
    List<Long> classes = new ArrayList<>();
    try (var out =
        new DataOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)))) {
      LabelledDrive.forEachWindow(
          drive,
          inputSpec,
          labels,
          (window, label) -> {
            if (label.isPresent()) {
              classes.add(Math.round(label.getAsDouble()));
              write(kind.networkInput(window), out);
            }
          });
    }
    require(!classes.isEmpty(), file + ": no usable window has a label.");
    console.result(classes.toString());
  }

  private static void write(float[] values, DataOutputStream out) {
    try {
      for (float value : values) {
        out.writeFloat(value);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
