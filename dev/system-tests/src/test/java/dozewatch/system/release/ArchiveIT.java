package dozewatch.system.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dozewatch.cli.Outcome;
import dozewatch.system.harness.Launched;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ArchiveIT {
  @TempDir Path folder;

  private Outcome run(Object... command) throws Exception {
    try (var process = new Launched(folder, Map.of(), Outcome.words(command))) {
      return process.await().succeeded();
    }
  }

  private String version() throws Exception {
    try (var process = Launched.dozewatch(folder, "--version")) {
      return process.await().succeeded().out().strip();
    }
  }

  @Test
  void worksUnpackedElsewhereThroughALink() throws Exception {
    assumeTrue(System.getProperty("quick") == null, "a quick build makes no archive");
    String name = version().replace(' ', '-');
    Path target = Files.createDirectory(folder.resolve("my tools"));
    run("tar", "-xzf", Path.of("apps/cli/target", name + ".tar.gz").toAbsolutePath(), "-C", target);
    Path home = target.resolve(name);
    Path command =
        Files.createSymbolicLink(folder.resolve("dozewatch"), home.resolve("bin/dozewatch"));
    Path drive = folder.resolve("drive.mat");

    run(command, "simulate", drive, "--minutes=2");

    assertThat(run(command, "detect", drive).out()).contains("Doze1", "Doze2");
    assertThat(run(command, "demo", "--speed=max").out()).contains("Doze1", "Doze2");
    assertThat(home.resolve("cluster/dozewatch-cluster.jar")).isRegularFile();
    assertThat(
            run(
                    "bash",
                    "-c",
                    "source \"$0\" && complete -p dozewatch",
                    home.resolve("completion/dozewatch.bash"))
                .out())
        .contains("dozewatch");
  }
}
