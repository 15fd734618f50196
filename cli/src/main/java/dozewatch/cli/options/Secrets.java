package dozewatch.cli.options;

import dozewatch.recordings.channels.FileErrors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A secret comes from a file or a variable, since a flag shows in the process list. */
public final class Secrets {
  private Secrets() {}

  static Optional<String> read(Optional<Path> file, String variable) {
    return file.map(path -> FileErrors.reading(path.toString(), () -> Files.readString(path)))
        .or(() -> fromVariable(variable))
        .map(text -> text.replace("\uFEFF", "").strip());
  }

  public static Optional<String> fromVariable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(text -> !text.isEmpty());
  }
}
