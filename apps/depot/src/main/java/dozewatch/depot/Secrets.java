package dozewatch.depot;

import dozewatch.recordings.channels.FileErrors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A secret comes from a file or a variable, since a flag shows in the process list. */
public final class Secrets {
  private Secrets() {}

  public static Optional<String> read(Optional<Path> file, String variable) {
    return file.map(Secrets::fromFile).or(() -> fromVariable(variable).map(Secrets::trimmed));
  }

  static String fromFile(Path file) {
    return trimmed(FileErrors.reading(file.toString(), () -> Files.readString(file)));
  }

  /** Editors add a line end, and on Windows a byte order mark. */
  private static String trimmed(String text) {
    return text.replace("\uFEFF", "").strip();
  }

  public static Optional<String> fromVariable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(text -> !text.isEmpty());
  }
}
