package dozewatch.cli.command;

import dozewatch.cli.options.MarksOptions;
import dozewatch.cli.output.Console;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.Excerpt;
import dozewatch.recordings.PlainFiles;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.drive.Drive;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Write a recording and its marks in the plain form that training reads.",
    footer = "  dozewatch export drive.edf training-data/anna_1.mat --marks drive.xlsx")
final class ExportCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "FILE", description = "The recording.")
  Path file;

  @Parameters(index = "1", paramLabel = "NAME.mat", description = "A file that does not exist yet.")
  Path target;

  @Mixin RecordingOptions recordingOptions;
  @Mixin MarksOptions marksOptions;

  @Override
  void run(Console console) {
    Drive drive = Recordings.drive(file, recordingOptions.options(), console::warn);
    var excerpt =
        Excerpt.of(drive, marksOptions.read(drive, console), marksOptions.fromS, marksOptions.toS);
    PlainFiles.write(target, excerpt.drive(), excerpt.marks());
    console.progress("Wrote %s and %s.".formatted(target, PlainFiles.marksBeside(target)));
    if (excerpt.drive().storedSamples() < drive.storedSamples()) {
      console.progress(
          "They hold %.1f s from %.3f s on, and their times count from there."
              .formatted(excerpt.drive().durationS(), excerpt.fromS()));
    }
  }
}
