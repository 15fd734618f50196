package dozewatch.recordings.channels;

import dozewatch.detection.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the file in which a header keeps its samples. */
public final class Companions {
  private Companions() {}

  public static Path withExtension(Path file, String extension) {
    return file.resolveSibling(stem(file) + extension);
  }

  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /**
   * Only ever beside the header. A header that was renamed with its data still names the old file,
   * which may be another recording by now; so the one that shares its stem comes first.
   */
  public static Optional<Path> find(Path header, String stated, Consumer<String> warnings) {
    String name = stated.replaceFirst("(?s)^.*[/\\\\]", "").replaceAll("\\p{Cntrl}", "");
    if (!name.contains(".")) {
      return Optional.empty();
    }
    Path renamed = withExtension(header, name.substring(name.lastIndexOf('.')));
    Optional<Path> found =
        List.of(renamed, header.resolveSibling(name)).stream()
            .filter(path -> Files.isRegularFile(path) && !path.equals(header))
            .findFirst();
    if (found.isPresent() && !found.get().endsWith(name) && !name.startsWith("$b")) {
      warnings.accept("it names %s; using %s".formatted(name, renamed.getFileName()));
    }
    return found;
  }

  public static Path require(Path header, String stated, Consumer<String> warnings) {
    return find(header, stated, warnings)
        .orElseThrow(
            () ->
                new BadInputException(
                    "its samples are in \""
                        + stated
                        + "\", which is missing. Put it beside this file."));
  }
}
