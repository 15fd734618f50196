package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.cli.output.SideBySide;
import dozewatch.detection.Session;
import dozewatch.recordings.Folders;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.bids.Bids;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
    for (Optional<String> name : List.of(subject, session)) {
      require(
          name.map(text -> !text.isEmpty() && text.length() <= 200).orElse(true),
          "--subject and --session take 1 to 200 characters.");
    }
    List<Drive> drives = new ArrayList<>();
    Set<List<String>> taken = new HashSet<>();
    List<Path> files =
        paths.stream()
            .flatMap(path -> Folders.expand(path, console::warn, console::error).stream())
            .toList();
    require(!files.isEmpty() || console.hasErrors(), "only lock files were given.");
    SideBySide.forEach(
        files,
        (file, messages) -> Recordings.drive(file, options, otherChannels, messages::warn),
        drive -> drives.add(named(drive, taken, console)),
        console);
    return drives;
  }

  private Drive named(Drive drive, Set<List<String>> taken, Console console) {
    Session own = drive.session();
    Optional<Bids.Names> bids = bidsNames ? Bids.names(Path.of(drive.origin())) : Optional.empty();
    if (bidsNames && bids.isEmpty()) {
      console.warn(drive.origin() + ": its name is no BIDS name, so it keeps its stem");
    }
    String who = subject.or(() -> bids.map(Bids.Names::subject)).orElse(own.subject());
    String wanted = session.or(() -> bids.map(Bids.Names::session)).orElse(own.name());
    String name = wanted;
    for (int copy = 2; !taken.add(List.of(who, name)); copy++) {
      name = wanted + "-" + copy;
    }
    if (!name.equals(wanted)) {
      console.warn("%s: session %s is taken; this is %s".formatted(drive.origin(), wanted, name));
    }
    return drive.as(new Session(who, name, own.startMs(), own.rateHz(), own.replay()));
  }
}
