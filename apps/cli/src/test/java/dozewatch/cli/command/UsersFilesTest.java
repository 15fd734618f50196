package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.recordings.ChannelPicker;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersFilesTest {
  /**
   * Columns: file, channels, first name, rate, samples, first three, mean, verdict, reader, notes.
   */
  @TestFactory
  Stream<DynamicTest> publicFilesAgreeWithIndependentReaders() throws IOException {
    return Files.readAllLines(RealData.path("formats/expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> check(row)));
  }

  private static void check(String[] row) throws IOException {
    Path file = RealData.path("formats/" + row[0]);
    Outcome outcome = Outcome.of("inspect", file, "--json");
    if (row[9].startsWith("v4")) {
      outcome.refused("-v7");
      return;
    }
    if (!row[7].equals("ok")) {
      outcome.refused(row[0]);
      return;
    }
    JsonNode channels = outcome.json().get("channels");
    JsonNode first = channels.get(0);
    assertThat(channels).hasSize(Integer.parseInt(row[1]));
    if (!row[2].equals("(none)")) {
      assertThat(first.get("name").asText()).isEqualTo(row[2]);
    }
    assertThat(first.get("rate_hz").asDouble())
        .isEqualTo(row[3].equals("(none)") ? 0 : Double.parseDouble(row[3]));
    assertThat(first.get("samples").asText()).isEqualTo(row[4]);
    assertClose(first.get("mean_uv").asDouble(), row[6]);

    Recording recording = Recordings.open(file, ReadOptions.NONE, warning -> {});
    double gain =
        new ChannelPicker(recording, ReadOptions.NONE, w -> {})
            .microvoltsPerValue(recording.channels().get(0));
    String[] expected = row[5].split(",", -1);
    try (SampleCursor cursor = recording.open(0)) {
      cursor.forEach(expected.length, (i, value) -> assertClose(value * gain, expected[(int) i]));
    }
  }

  private static void assertClose(double actual, String expected) {
    double value = Double.parseDouble(expected);
    assertThat(actual).isCloseTo(value, within(1e-6 + Math.abs(value) * 1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "brainflow-dump.csv, tutorial-p1-run2, --rate=250 --veog=2 --eeg=9, --invert-veog",
    "bare-matrix.mat, boston-p1, --rate=250 --veog=2 --eeg=4, --invert-veog",
    "wrong-unit.edf, warsaw-p1, --veog=Fp1 --eeg=O2, --unit=100uV"
  })
  void filesAsRecordedMatchTheirTwinsAndAreNeverSilentlyWrong(
      String name, String twin, String flags, String lastFlag) {
    Path file = RealData.path("as-recorded/" + name);
    List<String> most = Arrays.asList(flags.split(" "));
    List<Object> same = List.of("--subject=x", "--session=x", "--format=csv");

    assertThat(Outcome.of("detect", file, most, lastFlag, same).succeeded().out())
        .contains("Doze1")
        .isEqualTo(Outcome.of("detect", RealData.path("closures/" + twin + ".mat"), same).out());
    assertThat(Outcome.of("detect", file, most).err()).contains(lastFlag.split("=", -1)[0]);
    assertThat(Outcome.of("detect", file).err()).containsAnyOf("Pass --veog with", "Pass --unit");
  }

  /** Columns: file, flags, what went wrong, and what is right, in words. */
  @TestFactory
  Stream<DynamicTest> awkwardFilesGiveTheCleanEpisodesOrSayWhyNot() throws IOException {
    List<Double> clean =
        starts(Outcome.of("detect", RealData.path("awkward/clean.mat"), "--format=csv"));
    return Files.readAllLines(RealData.path("awkward/expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> checkAwkward(row, clean)));
  }

  private static void checkAwkward(String[] row, List<Double> clean) {
    Outcome outcome =
        Outcome.of(
            "detect",
            RealData.path("awkward/" + row[0]),
            "--format=csv",
            row[1].isEmpty() ? List.of() : List.of(row[1].split(" ")));
    switch (row[0]) {
      case "octave_default.mat" -> outcome.refused("Octave", "-v7");
      case "neuroscan.cnt" -> outcome.refused("Neuroscan", "EDF");
      case "daisy_loss.csv" ->
          assertThat(outcome.succeeded().err()).contains("samples were lost", "first at line");
      default -> {
        double pauseS =
            Map.of("plus_c_with_gap.edf", 100.0, "next_day.csv", 86_500.0)
                .getOrDefault(row[0], 0.0);
        assertThat(starts(outcome))
            .isNotEmpty()
            .hasSameSizeAs(clean)
            .zipSatisfy(
                clean,
                (sd, own) -> assertThat(sd).isCloseTo(own + (own > 16 ? pauseS : 0), within(0.25)));
        assertThat(outcome.err()).contains(row[3].contains("warning") ? "warning" : "");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"seed_vig.mat, --rate=200", "attention.mat, --variable=data"})
  void publicDataSetsLayoutsGiveTheCleanEpisodes(String name, String needlessFlag) {
    List<Double> clean =
        starts(Outcome.of("detect", RealData.path("awkward/clean.mat"), "--format=csv"));
    Path file = RealData.path("faults/" + name);
    List<String> flags = name.equals("attention.mat") ? List.of("--veog=4", "--eeg=11") : List.of();
    Outcome outcome = Outcome.of("detect", file, "--format=csv", flags);

    assertThat(starts(outcome))
        .hasSize(4)
        .zipSatisfy(clean, (sd, own) -> assertThat(sd).isCloseTo(own, within(0.25)));
    assertThat(Outcome.of("detect", file, "--format=csv", flags, needlessFlag)).isEqualTo(outcome);
  }

  private static List<Double> starts(Outcome outcome) {
    return outcome.succeeded().rows().stream().map(row -> Double.valueOf(row.get(3))).toList();
  }

  @Test
  void aFoldersOutputIsThatOfItsFilesInOrder(@TempDir Path folder) {
    List<List<String>> rows = new ArrayList<>();
    for (int file = 0; file < 4; file++) {
      Path drive = folder.resolve(file + ".mat");
      // The first takes longest, so the others finish before it.
      Outcome.of("simulate", drive, "--minutes", file == 0 ? 6 : 1, "--seed", file).succeeded();
      rows.addAll(Outcome.of("detect", drive, "--format=csv").rows());
    }

    assertThat(Outcome.of("detect", folder, "--format=csv").succeeded().rows())
        .isNotEmpty()
        .isEqualTo(rows);
  }

  @Test
  void aFolderGoesOnPastABadFile(@TempDir Path folder) throws IOException {
    Outcome.of("simulate", folder.resolve("a/drive.mat"), "--minutes", 1).succeeded();
    Outcome.of("simulate", folder.resolve("b/drive.mat"), "--minutes", 1, "--seed", 2).succeeded();
    Files.writeString(folder.resolve("a/broken.edf"), "0       broken");
    Files.writeString(folder.resolve("a/~$drive.csv"), "lock");

    Outcome detected = Outcome.of("detect", folder, "--format=csv");
    Outcome evaluated = Outcome.of("evaluate", folder);

    detected.refused("broken.edf", "truncated");
    assertThat(detected.rows()).map(row -> row.get(1)).containsOnly("drive", "drive-2");
    evaluated.refused("broken.edf");
    assertThat(evaluated.out()).contains("a/drive.mat", "b/drive.mat");
  }
}
