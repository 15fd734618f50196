package dozewatch.recordings.bids;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Companions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What BIDS says by the names and the places of files. */
public final class Bids {
  private static final Pattern RECORDING = Pattern.compile("(?i).*_i?eeg");
  private static final Pattern OF_A_SUBJECT = Pattern.compile("(sub-[^_]+)_(.+)_[^_]+");
  private static final Set<String> OTHER_VERSIONS = Set.of("sourcedata", "derivatives");
  private static final Set<String> WITHOUT_RECORDINGS = Set.of("code", "stimuli", "phenotype");

  /** The data set, a subject, a session and a kind of data. */
  private static final int DEPTH = 4;

  public record Names(String subject, String session) {}

  private Bids() {}

  /** sub-01_ses-2_task-drive_eeg.edf is the session ses-2_task-drive of sub-01. */
  public static Optional<Names> names(Path recording) {
    Matcher name = OF_A_SUBJECT.matcher(Companions.stem(recording));
    return name.matches() ? Optional.of(new Names(name.group(1), name.group(2))) : Optional.empty();
  }

  /** Whether a file lies where all but the recordings describe them. */
  public static boolean isInDataSet(Path file) {
    return root(folderOf(file)).isPresent()
        || String.valueOf(file.getFileName()).matches("sub-[^_]+_.*");
  }

  /** Its tables are side files, however much they look like signals. */
  public static boolean isSideTable(Path file) {
    return file.toString().endsWith(".tsv")
        && !RECORDING.matcher(Companions.stem(file)).matches()
        && (root(folderOf(file)).isPresent()
            || file.toString().matches(".*_(channels|events|electrodes|scans|sessions|beh)\\.tsv"));
  }

  /** A data set's folder that holds its recordings once more, before or after conversion. */
  public static boolean holdsOtherVersions(Path folder) {
    return isAtRoot(folder, OTHER_VERSIONS);
  }

  public static boolean holdsNoRecordings(Path folder) {
    return isAtRoot(folder, WITHOUT_RECORDINGS);
  }

  /**
   * The table that applies to a recording: the nearest one, up to the data set's root, whose name
   * has no part that the recording's lacks.
   */
  public static Optional<Path> sideFile(Path recording, String suffix) throws IOException {
    if (!RECORDING.matcher(Companions.stem(recording)).matches()) {
      return Optional.empty();
    }
    Path top = root(folderOf(recording)).orElse(folderOf(recording));
    for (Path folder = folderOf(recording);
        folder != null && folder.startsWith(top);
        folder = folder.getParent()) {
      try (Stream<Path> files = Files.list(folder)) {
        List<Path> fitting =
            files
                .filter(file -> ("_" + file.getFileName()).endsWith("_" + suffix + ".tsv"))
                .filter(file -> parts(recording).containsAll(parts(file)))
                .sorted(
                    Comparator.comparing((Path file) -> -parts(file).size())
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        if (fitting.size() > 1 && !parts(fitting.get(0)).containsAll(parts(fitting.get(1)))) {
          throw new BadInputException(
              "both %s and %s apply to it. Keep one."
                  .formatted(fitting.get(0).getFileName(), fitting.get(1).getFileName()));
        }
        if (!fitting.isEmpty()) {
          // From the recording's path, so that messages name it as the user would.
          return Optional.of(
              recording.resolveSibling(folderOf(recording).relativize(fitting.get(0))).normalize());
        }
      }
    }
    return Optional.empty();
  }

  /** All but the suffix. */
  private static List<String> parts(Path file) {
    List<String> parts = List.of(Companions.stem(file).split("_", -1));
    return parts.subList(0, parts.size() - 1);
  }

  private static boolean isAtRoot(Path folder, Set<String> names) {
    return names.contains(String.valueOf(folder.getFileName())) && isRoot(folderOf(folder));
  }

  private static Optional<Path> root(Path start) {
    return Stream.iterate(start, Objects::nonNull, Path::getParent)
        .limit(DEPTH)
        .takeWhile(folder -> !holdsOtherVersions(folder))
        .filter(Bids::isRoot)
        .findFirst();
  }

  private static boolean isRoot(Path folder) {
    return Files.exists(folder.resolve("dataset_description.json"));
  }

  private static Path folderOf(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    return Objects.requireNonNullElse(whole.getParent(), whole);
  }
}
