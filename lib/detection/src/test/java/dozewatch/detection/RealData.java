package dozewatch.detection;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The real recordings. Without them a test is skipped, or fails in CI. */
public final class RealData {
  private RealData() {}

  public static Path path(String relative) {
    Path root = Path.of(System.getenv().getOrDefault("DOZEWATCH_DATA", "../shared/data"));
    if (!Files.isDirectory(root)) {
      String message = "no recordings at " + root + "; set DOZEWATCH_DATA";
      if (System.getenv("CI") != null) {
        fail(message);
      }
      System.err.println("Skipped: " + message);
      abort(message);
    }
    return root.resolve(relative).toAbsolutePath().normalize();
  }

  public static List<Path> recordings(String folder) throws IOException {
    try (Stream<Path> files = Files.list(path(folder))) {
      return files.filter(file -> file.toString().endsWith(".mat")).sorted().toList();
    }
  }
}
