package dozewatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The files under released/ are what that release printed. More may be offered, never less. */
class ReleasedSurfaceTest {
  private static final List<String> LEVELS = List.of("--levels", "--estimator=default");

  @TempDir static Path folder;
  private static Path drive;

  @BeforeAll
  static void simulate() {
    drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 2).succeeded();
  }

  private static List<String> released(String file) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("apps/cli/src/test/resources/released/v1", file));
    assertThat(lines).isNotEmpty();
    return lines;
  }

  @Test
  void commandsAndFlagsAreStillThere() throws IOException {
    assertThat(Surface.ofCommands(new CommandLine(Main.class)))
        .containsAll(released("commands.txt"));
  }

  @Test
  void csvColumnsKeepTheirPlaces() throws IOException {
    Map<String, String> printed =
        Map.of(
            "detect", Outcome.of("detect", drive, "--format=csv").succeeded().out(),
            "levels", Outcome.of("detect", drive, "--format=csv", LEVELS).succeeded().out(),
            "marks", Files.readString(folder.resolve("drive.marks.csv")));

    for (String line : released("csv-columns.txt")) {
      String[] nameAndColumns = line.split(" ", 2);
      String header = printed.get(nameAndColumns[0]).lines().findFirst().orElseThrow();
      assertThat(header + ",").startsWith(nameAndColumns[1] + ",");
    }
  }

  @Test
  void jsonKeysAreStillThere() throws IOException {
    Path wrongMarks = Files.writeString(folder.resolve("wrong.csv"), "sd,ed\n1,2\n");
    Map<String, Outcome> printed =
        Map.of(
            "detect", Outcome.of("detect", drive, "--format=json"),
            "levels", Outcome.of("detect", drive, "--format=json", LEVELS),
            "evaluate", Outcome.of("evaluate", drive, "--json", "--marks", wrongMarks),
            "inspect", Outcome.of("inspect", drive, "--json"));
    List<String> keys = new ArrayList<>();
    for (Map.Entry<String, Outcome> outcome : printed.entrySet()) {
      keys.addAll(Surface.ofJson(outcome.getKey(), outcome.getValue().json()));
    }

    assertThat(keys).containsAll(released("json-keys.txt"));
  }
}
