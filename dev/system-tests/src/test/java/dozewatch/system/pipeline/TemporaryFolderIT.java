package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFolderIT {
  @Test
  void theNextStartClearsWhatAKilledRunLeftAndNothingElse(@TempDir Path folder) throws Exception {
    Path tmp = Files.createDirectory(folder.resolve("tmp"));
    Path foreign = Files.createDirectory(tmp.resolve("dozewatch.settings"));
    var shared = Map.of("TMPDIR", tmp.toString());
    // It waits for a file on its standard input.
    try (var waiting =
        Launched.with(shared, folder, "tail", "alerts", "--kafka-config=/dev/stdin")) {
      Eventually.holds("its lock", () -> locks(tmp) == 1);
      Launched.with(shared, folder, "--version").await().succeeded();
      assertThat(locks(tmp)).isOne();
      waiting.kill();
    }

    Launched.with(shared, folder, "--version").await().succeeded();

    assertThat(tmp.toFile().list()).containsExactly(foreign.getFileName().toString());
  }

  private static long locks(Path tmp) throws IOException {
    try (Stream<Path> folders = Files.list(tmp)) {
      return folders.filter(own -> Files.exists(own.resolve("in-use"))).count();
    }
  }
}
