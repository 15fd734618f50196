package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.cli.output.SideBySide;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.Folders;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.SessionNames;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recordings that a command was given. */
public final class InputOptions {
  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Recordings, or folders of them.")
  List<Path> paths;

  @Mixin RecordingOptions recordingOptions;

  @Option(names = "--subject", paramLabel = "NAME", description = "Default: the file's stem.")
  Optional<String> subject = Optional.empty();

  @Option(names = "--session", paramLabel = "NAME", description = "Default: the file's stem.")
  Optional<String> session = Optional.empty();

  @Option(
      names = "--bids-names",
      description = "Name subject and session as BIDS does: sub-01 and ses-2_task-drive.")
  boolean bidsNames;

  /** Reports each file that cannot be used, and returns the others. */
  public List<Drive> drives(List<String> otherChannels, Console console) {
    ReadOptions options = recordingOptions.options();
    var names = new SessionNames(subject, session, bidsNames);
    List<Drive> drives = new ArrayList<>();
    List<Path> files =
        paths.stream()
            .flatMap(path -> Folders.expand(path, console::warn, console::error).stream())
            .toList();
    require(!files.isEmpty() || console.hasErrors(), "only lock files were given.");
    SideBySide.forEach(
        files,
        (file, messages) -> Recordings.drive(file, options, otherChannels, messages::warn),
        drive -> drives.add(named(drive, names, console)),
        console);
    return drives;
  }

  private static Drive named(Drive drive, SessionNames names, Console console) {
    var given =
        names.next(
            Path.of(drive.origin()), warning -> console.warn(drive.origin() + ": " + warning));
    return drive.named(given.subject(), given.session());
  }
}
