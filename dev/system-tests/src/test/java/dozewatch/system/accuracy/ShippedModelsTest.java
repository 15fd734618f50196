package dozewatch.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards against regressions. The shipped models saw these people, so this shows no accuracy. */
class ShippedModelsTest {
  private static JsonNode pooled(Object... args) throws IOException {
    Outcome outcome = Outcome.of("evaluate", "--json", Outcome.words(args));
    assertThat(outcome.err()).doesNotContain("inverted", "--unit");
    return outcome.json().get("pooled");
  }

  @Test
  void realClosures() throws IOException {
    List<Path> files =
        RealData.recordings("closures").stream().filter(f -> !f.endsWith("uci-p1.mat")).toList();

    JsonNode pooled = pooled(files);

    assertThat(pooled.get("f1").asDouble()).isGreaterThanOrEqualTo(0.8);
    assertThat(pooled.at("/type_confusion/untyped/Doze1").asDouble())
        .isGreaterThanOrEqualTo(0.8 * pooled.get("matched").asInt());
    assertThat(pooled.at("/error_s/sd/median").asDouble()).isLessThanOrEqualTo(0.25);
    assertThat(pooled.at("/error_s/ed/median").asDouble()).isLessThanOrEqualTo(0.25);
  }

  /** What the shipped models reach. Raise it with better ones; a later warning must not pass. */
  @ParameterizedTest
  @CsvSource({"closures, 58, 39", "people/closures, 21, 10"})
  void realClosuresAreWarnedOfWithinThreeSeconds(String folder, int marks, int inTime)
      throws IOException {
    JsonNode pooled = Outcome.of("evaluate", "--json", RealData.path(folder)).json().get("pooled");

    assertThat(pooled.get("marks").asInt()).isEqualTo(marks);
    assertThat(Math.round(marks * pooled.at("/warned_within_s/3").asDouble()))
        .isGreaterThanOrEqualTo(inTime);
  }

  @Test
  void realOpenEyes(@TempDir Path folder) throws IOException {
    Path none = Files.createFile(folder.resolve("none.csv"));

    JsonNode pooled = pooled(RealData.recordings("eyes-open"), "--marks", none);

    assertThat(pooled.get("false_dozes_per_hour").asDouble()).isLessThanOrEqualTo(2);
  }

  @Test
  @Tag("slow")
  void everyonesOpenEyes(@TempDir Path folder) throws IOException {
    Path none = Files.createFile(folder.resolve("none.csv"));
    List<Path> folders = List.of(RealData.path("eyes-open"), RealData.path("people/open"));

    Outcome outcome = Outcome.of("evaluate", "--json", folders, "--marks", none);

    JsonNode figures = outcome.json();
    assertThat(figures.at("/pooled/false_dozes_per_hour").asDouble()).isLessThanOrEqualTo(1.5);
    assertThat(outcome.err().lines().filter(line -> line.contains("inverted")))
        .hasSizeLessThanOrEqualTo(figures.get("files").size() / 100);
  }

  @Test
  void splicedDrives() throws IOException {
    JsonNode pooled = pooled(RealData.recordings("spliced"));

    assertThat(pooled.get("f1").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(pooled.get("type_accuracy").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(pooled.at("/alert_delay_s/median").asDouble()).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rising", "falling"})
  void drivingEdges(String task) {
    List<Double> scores =
        Stream.of("S1", "S4", "S5", "S7")
            .map(
                driver ->
                    RealData.path("driving/%1$s/%1$s_Positive_%2$s.mat".formatted(driver, task)))
            .flatMap(file -> Outcome.of("score", task, file, "--rate", 1000).out().lines())
            .map(Double::valueOf)
            .toList();

    assertThat(scores.stream().filter(score -> score >= 0.5).count() / (double) scores.size())
        .isGreaterThanOrEqualTo(0.95);
  }
}
