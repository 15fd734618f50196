package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.jmatio.io.MatFileWriter;
import com.jmatio.types.MLDouble;
import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.detection.Sketch;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Placement.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir Path folder;
  Path drive;

  @BeforeEach
  void simulate() {
    drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 2).succeeded();
  }

  @Test
  void detectPrintsTheContractedCsv() throws IOException {
    Outcome csv = Outcome.of("detect", drive, "--format", "csv").succeeded();

    assertThat(csv.out()).startsWith("subject,session,type,sd,sa,ea,ed,end_reason");
    assertThat(csv.err()).isEmpty();
    assertThat(csv.rows())
        .hasSize(Files.readAllLines(folder.resolve("drive.marks.csv")).size() - 1)
        .allSatisfy(row -> assertThat(row).startsWith("drive", "drive").contains("eyes_opened"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void readsOneMatrixInEitherOrientation(boolean channelsAreRows) throws IOException {
    var sketch = new Sketch(12, 200).doze(4, 4.5, 7, 7);
    int length = sketch.veog.length;
    var matrix = new MLDouble("x", channelsAreRows ? new int[] {3, length} : new int[] {length, 3});
    for (int i = 0; i < length; i++) {
      double[] values = {sketch.eeg[i], -sketch.veog[i], 0};
      for (int c = 0; c < 3; c++) {
        matrix.setReal(values[c] / 1000, channelsAreRows ? c : i, channelsAreRows ? i : c);
      }
    }
    Path file = folder.resolve("matrix.mat");
    new MatFileWriter(file.toFile(), List.of(matrix));

    Outcome.of("detect", file, "--veog", 2, "--eeg", 1).refused("--rate", "channels 1 to 3");
    JsonNode episodes =
        Outcome.of(
                "detect",
                file,
                List.of("--veog=3-2", "--eeg=1", "--rate=200", "--unit=mV"),
                "--format=json")
            .json();

    assertThat(episodes).hasSize(1);
    assertThat(episodes.get(0).get("sd").asDouble()).isCloseTo(4, within(0.21));
  }

  @Test
  void badInputExitsWithTwoAndNamesTheFix() throws IOException {
    Outcome.of("detect", folder.resolve("gone.mat")).refused("gone.mat", "no such file");
    Outcome.of("run", drive, "--eeg", "Cz").refused("\"Cz\"", "--eeg", "VEOG", "O2");
    Outcome.of("detect", drive, "--estimator=defualt").refused("defualt", "\"default\"");
    Outcome.of("replay", drive, "--start=2025-03-01 08:00").refused("--start", "08:00:00Z");
    Outcome.of("detect", drive, "--unit", "furlong").refused("--unit", "furlong");
    Outcome.of("detect", drive, "--rate", 20).refused("20 Hz", "--rate");
    Outcome.of("detect", drive, "--colour").refused("--colour", "--help");
    Outcome.of("replay", drive).refused("--bootstrap-servers");
    Outcome.of("replay", drive, "--speed", 0).refused("--speed");
    Outcome.of("tail", "gossip").refused("gossip", "alerts");
    Outcome.of("simulate", drive).refused("already exists");
    Outcome.of("detect", Files.writeString(folder.resolve("junk.mat"), "junk")).refused("junk.mat");
  }

  @Test
  void withoutAGpuAutoFallsBackAndCudaIsRefused() {
    assumeTrue(
        Placement.choose(Device.AUTO, 0, reason -> {}).equals(Placement.CPU),
        "needs a machine with no GPU");

    assertThat(Outcome.of("detect", drive, "--device=auto").succeeded())
        .isEqualTo(Outcome.of("detect", drive, "--device=cpu"));
    Outcome.of("run", drive, "--device=cuda").refused("--device cuda", "-Pgpu");
    Outcome.of("job", "--device=cuda").refused("--device cuda");
  }

  @Test
  void namesStayText() {
    String name = "=cmd(\"a,b\");+1\u001b[2J\n";

    assertThat(Outcome.of("detect", drive, "--subject", name, "--format", "csv").out())
        .contains("\"'=cmd(\"\"a,b\"\");'+1\\u001b[2J\\u000a\",drive,");
    assertThat(Outcome.of("detect", drive, "--subject", name).out()).doesNotContain("\u001b");
  }

  @Test
  void scorePrintsAProbabilityPerRow() {
    Path windows = RealData.path("driving/S7/S7_Positive_rising.mat");

    assertThat(Outcome.of("score", "rising", windows, "--rate", 1000).succeeded().out().lines())
        .hasSize(48)
        .allSatisfy(line -> assertThat(Double.parseDouble(line)).isBetween(0.0, 1.0));
    Outcome.of("score", "rising", windows).refused("--rate", "1500 samples");
    Outcome.of("score", "falling", windows, "--rate", 1000).refused("do not fit");
  }
}
