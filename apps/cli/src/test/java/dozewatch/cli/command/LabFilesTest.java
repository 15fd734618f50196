package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The rows of headsets/expected.tsv that are not the cab's. */
class LabFilesTest {
  /** What must be said of a file. Of the others, nothing may be. */
  private static final Map<String, List<String>> WARNINGS =
      Map.of(
          "veog_lower.edf", List.of("using \"FP1 - VEOG_lower\""),
          "lost_packets.xdf", List.of("s lost in all"),
          "says_256_is_250.xdf", List.of("256.0 Hz", "250.0 Hz", "--rate"),
          "stamp_zero.xdf", List.of("are ignored"),
          "sleep/night-PSG.edf", List.of("Fpz-Cz", "Pz-Oz"),
          "sleep", List.of("Hypnogram.edf is skipped"),
          "bids_bad", List.of("O2 is marked bad", "using \"O1\""),
          "gap_at_8s.xdf", List.of("1 gap(s)"));

  @TestFactory
  Stream<DynamicTest> eachGivesTheCleanEpisodes() throws IOException {
    List<Double> clean =
        starts(Outcome.of("detect", RealData.path("awkward/clean.mat"), "--format=csv"));
    return Files.readAllLines(RealData.path("headsets/expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(row -> !row[1].startsWith("cab"))
        .map(
            row ->
                DynamicTest.dynamicTest(row[0] + " " + row[1], () -> check(row[0], row[1], clean)));
  }

  private static void check(String name, String flags, List<Double> clean) throws IOException {
    Path file = RealData.path("headsets/" + name);
    List<String> words = flags.isEmpty() ? List.of() : List.of(flags.split(" "));
    if (words.contains("evaluate")) {
      assertAllMatch(
          Outcome.of("evaluate", file, "--json", "--marks", file.resolveSibling(words.get(2))));
      return;
    }
    Outcome outcome = Outcome.of("detect", file, "--format=csv", words);

    assertThat(starts(outcome))
        .hasSize(4)
        .zipSatisfy(clean, (sd, own) -> assertThat(sd).isCloseTo(own, within(0.25)));
    if (WARNINGS.containsKey(name)) {
      assertThat(outcome.err()).contains(WARNINGS.get(name)).doesNotContain("invert");
    } else {
      assertThat(outcome.err()).isEmpty();
    }
  }

  private static List<Double> starts(Outcome outcome) {
    return outcome.succeeded().rows().stream().map(row -> Double.valueOf(row.get(3))).toList();
  }

  private static void assertAllMatch(Outcome evaluated) throws IOException {
    JsonNode figures = evaluated.json();
    assertThat(List.of("marks", "matched"))
        .allSatisfy(key -> assertThat(figures.findPath(key).asInt()).as(key).isEqualTo(4));
  }

  @Test
  void aPairsOwnChannelIsTakenAlone() throws IOException {
    assertThat(
            Outcome.of("inspect", RealData.path("headsets/eog_e2.edf"), "--veog=E2-M1", "--json")
                .json()
                .get("veog")
                .asText())
        .isEqualTo("EOG E2-M1");
  }

  @Test
  void bidsNamesNeedTheirFlag() {
    Path dataSet = RealData.path("headsets/bids_type");

    assertThat(Outcome.of("detect", dataSet, "--format=csv").rows().get(0))
        .startsWith("sub-01_task-drive_eeg", "sub-01_task-drive_eeg");
    assertThat(Outcome.of("detect", dataSet, "--format=csv", "--bids-names").rows().get(0))
        .startsWith("sub-01", "task-drive");
  }

  @Test
  void ourEventsAreFoundAsMarksBesideTheirRecording(@TempDir Path folder) throws IOException {
    Path recording =
        Files.copy(
            RealData.path("headsets/veog_lower.edf"), folder.resolve("sub-1_task-a_eeg.edf"));
    String events = Outcome.of("detect", recording, "--format=bids").succeeded().out();
    Files.writeString(folder.resolve("sub-1_task-a_events.tsv"), events);

    assertThat(events).startsWith("onset\tduration\ttrial_type\t");
    assertAllMatch(Outcome.of("evaluate", folder, "--json"));
    Outcome.of(
            "detect",
            RealData.path("headsets/annotated.edf"),
            RealData.path("awkward/clean.mat"),
            "--format=bids")
        .refused("one at a time");
  }
}
