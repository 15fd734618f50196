package dozewatch.system.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.runtime.util.EnvironmentInformation;

/** What `.ci/install` fetches. Without it a test is skipped, or fails in CI. */
public final class Tools {
  private static final Path CACHE =
      Path.of(
          System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache"),
          "dozewatch");

  private Tools() {}

  public static Path flink() {
    return cached("flink-" + EnvironmentInformation.getVersion());
  }

  public static Path cached(String name) {
    Path path = CACHE.resolve(name);
    String missing = "no " + path + "; run .ci/install";
    assertThat(Files.exists(path) || System.getenv("CI") == null).as(missing).isTrue();
    assumeTrue(Files.exists(path), missing);
    return path;
  }
}
