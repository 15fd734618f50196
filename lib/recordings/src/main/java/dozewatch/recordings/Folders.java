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
import java.util.Optional;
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
        Consumer<String> skipSideFile = Bids.isInDataSet(entry) ? why -> {} : skip;
        if (isFolder && Bids.holdsOtherVersions(entry)) {
          skip.accept("it holds other versions of the data set's recordings. Name it to read it.");
        } else if (isFolder) {
          collect(entry, found, warnings, failures);
        } else if (isSideFile(entry)) {
          skipSideFile.accept("it is text with no signal, such as stages, events or notes");
        } else if (isHypnogram(entry)) {
          skipSideFile.accept("it holds only annotations or stages");
        } else if (RECORDING.matcher(name).matches() || hasRecordingHeader(entry)) {
          found.add(entry);
        } else {
          foreign(entry)
              .ifPresentOrElse(
                  format -> skip.accept(format.advice),
                  () ->
                      (name.matches(".*_i?eeg\\.(?!json).*") ? skip : skipSideFile)
                          .accept("it does not look like a recording"));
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

  private static Optional<ForeignFormat> foreign(Path file) {
    return Files.isRegularFile(file)
        ? FileErrors.reading(file.toString(), () -> ForeignFormat.of(file))
        : Optional.empty();
  }

  private static boolean isHypnogram(Path file) {
    try {
      return Files.isRegularFile(file)
          && FileFormat.of(file) == FileFormat.EDF
          && new Annotations(file).areAllItHolds();
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  private static boolean isSideFile(Path file) {
    try {
      return file.toString().matches("(?is).*\\.(csv|tsv|txt)")
          && Files.isRegularFile(file)
          && FileFormat.of(file) == FileFormat.TEXT
          && SideFiles.isOne(file);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean hasRecordingHeader(Path file) {
    try {
      return Files.isRegularFile(file)
          && List.of(
                  FileFormat.MAT5,
                  FileFormat.MAT73,
                  FileFormat.EDF,
                  FileFormat.BRAINVISION,
                  FileFormat.XDF)
              .contains(FileFormat.of(file));
    } catch (IOException e) {
      // Kept, so that opening it reports why.
      return true;
    }
  }
}
