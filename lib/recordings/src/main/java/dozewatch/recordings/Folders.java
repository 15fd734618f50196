package dozewatch.recordings;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.bids.Bids;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.edf.Annotations;
import dozewatch.recordings.text.SideFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the recordings in a folder and its subfolders. */
public final class Folders {
  private static final Pattern RECORDING =
      Pattern.compile("(?i).*\\.(mat|set|edf|bdf|rec|[av]hdr|xdf|csv|tsv|txt)");

  /** Marks, and the files that a header points to. */
  private static final Pattern COMPANION =
      Pattern.compile("(?i).*\\.((marks|levels)\\.\\w+|xlsx|fdt|eeg|dat|[av]mrk)");

  private static final Set<FileFormat> WITH_HEADER =
      Set.of(
          FileFormat.MAT5,
          FileFormat.MAT73,
          FileFormat.EDF,
          FileFormat.BRAINVISION,
          FileFormat.XDF);

  private Folders() {}

  /** Office's lock files, and the resource forks that macOS leaves on shared drives. */
  public static boolean isLitter(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.startsWith("~$") || name.startsWith("._") || name.startsWith(".~lock.");
  }

  /** A path that is no folder stands for itself. */
  public static List<Path> expand(
      Path path, Consumer<String> warnings, Consumer<BadInputException> failures) {
    if (!Files.isDirectory(path)) {
      return isLitter(path) ? List.of() : List.of(path);
    }
    List<Path> found = new ArrayList<>();
    collect(path, found, warnings, failures);
    if (found.isEmpty()) {
      failures.accept(new BadInputException(path + ": no recordings in this folder."));
    }
    return found;
  }

  private static void collect(
      Path folder,
      List<Path> found,
      Consumer<String> warnings,
      Consumer<BadInputException> failures) {
    try {
      for (Path entry : FileErrors.reading(folder.toString(), () -> entries(folder))) {
        String name = String.valueOf(entry.getFileName());
        if (name.startsWith(".") || isLitter(entry) || COMPANION.matcher(name).matches()) {
          continue;
        }
        boolean isFolder = Files.isDirectory(entry) && !Files.isSymbolicLink(entry);
        if (isFolder ? Bids.holdsNoRecordings(entry) : Bids.isSideTable(entry)) {
          continue;
        }
        Consumer<String> skip = why -> warnings.accept(entry + " is skipped: " + why);
        if (isFolder && Bids.holdsOtherVersions(entry)) {
          skip.accept("it holds other versions of the data set's recordings. Name it to read it.");
        } else if (isFolder) {
          collect(entry, found, warnings, failures);
        } else if (isRecording(entry, skip)) {
          found.add(entry);
        }
      }
    } catch (BadInputException e) {
      failures.accept(e);
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  /** If not, {@code skip} is told why, except of a data set's own side files. */
  private static boolean isRecording(Path file, Consumer<String> skip) {
    String name = String.valueOf(file.getFileName());
    Consumer<String> skipSideFile = Bids.isInDataSet(file) ? why -> {} : skip;
    try {
      FileFormat format = Files.isRegularFile(file) ? FileFormat.of(file) : FileFormat.UNKNOWN;
      if (format == FileFormat.TEXT
          && name.matches("(?is).*\\.(csv|tsv|txt)")
          && SideFiles.isOne(file)) {
        skipSideFile.accept("it is text with no signal, such as stages, events or notes");
      } else if (format == FileFormat.EDF && new Annotations(file).areAllItHolds()) {
        skipSideFile.accept("it holds only annotations or stages");
      } else if (RECORDING.matcher(name).matches() || WITH_HEADER.contains(format)) {
        return true;
      } else if (format == FileFormat.FOREIGN) {
        skip.accept(ForeignFormat.of(file).orElseThrow().advice);
      } else {
        (name.matches(".*_i?eeg\\.(?!json).*") ? skip : skipSideFile)
            .accept("it does not look like a recording");
      }
      return false;
    } catch (IOException | BadInputException e) {
      // Kept, so that opening it reports why.
      return true;
    }
  }
}
