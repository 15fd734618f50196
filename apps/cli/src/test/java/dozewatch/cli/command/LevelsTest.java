package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.cli.OwnModels;
import dozewatch.detection.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LevelsTest {
  @TempDir Path folder;

  private Path simulate(String name, int minutes) {
    Path drive = folder.resolve(name + ".mat");
    Outcome.of("simulate", drive, "--minutes", minutes, "--rate=100", "--seed", name.hashCode())
        .succeeded();
    return drive;
  }

  @Test
  void beatsOfRealEcgsAreFoundWithin150Ms() throws IOException {
    double matched = 0;
    int reference = 0;
    int detected = 0;
    for (Path ecg : RealData.recordings("levels/ecg")) {
      double[] found =
          Outcome.of("beats", ecg)
              .succeeded()
              .out()
              .lines()
              .mapToDouble(Double::parseDouble)
              .toArray();
      double[] truth =
          Files.readAllLines(Path.of(ecg.toString().replace(".mat", ".beats.txt"))).stream()
              .mapToDouble(Double::parseDouble)
              .toArray();
      for (int f = 0, t = 0; f < found.length && t < truth.length; ) {
        double off = found[f] - truth[t];
        matched += Math.abs(off) <= 0.15 ? 1 : 0;
        f += off <= 0.15 ? 1 : 0;
        t += off >= -0.15 ? 1 : 0;
      }
      reference += truth.length;
      detected += found.length;
    }

    assertThat(matched / reference).as("sensitivity").isGreaterThanOrEqualTo(0.985);
    assertThat(matched / detected).as("precision").isGreaterThanOrEqualTo(0.985);
  }

  @Test
  void anyTwoChannelSessionGetsTheDefaultAndOneNoticeForTheRest() throws IOException {
    Path drive = simulate("drive", 4);

    Outcome outcome =
        Outcome.of(
            "detect",
            drive,
            "--estimator=default",
            "--estimator=" + OwnModels.ESTIMATORS + "cagnn",
            "--levels",
            "--format=csv");

    assertThat(outcome.succeeded().rows())
        .hasSizeBetween(20, 60)
        .allSatisfy(row -> assertThat(row).contains("default").containsAnyOf("alert", "drowsy"));
    assertThat(outcome.err().lines())
        .singleElement()
        .asString()
        .contains("cagnn is skipped", "Fp1");
    Outcome.of("detect", drive, "--levels").refused("--estimator");
    Outcome.of("detect", drive, "--estimator=default").refused("--levels");
  }

  @Test
  void aDecoderOfFormat1GivesTheLevelsThatItsReleaseGave() {
    Outcome outcome =
        Outcome.of(
            "detect",
            RealData.path("closures/warsaw-p1.mat"),
            "--estimator",
            OwnModels.ESTIMATORS + "perclos",
            "--levels",
            "--format=csv");

    assertThat(outcome.succeeded().rows())
        .map(row -> String.join(",", row.subList(5, 9)))
        .startsWith(
            "0.031,PERCLOS,0.001,0.079", "0.092,PERCLOS,0.060,0.130", "0.200,PERCLOS,0.149,0.254");
  }

  @Test
  void aMisfitIsRefusedByName() throws IOException {
    Path source = Path.of(OwnModels.ESTIMATORS, "cagnn");
    Files.copy(source.resolve("model.onnx"), folder.resolve("model.onnx"));
    Files.writeString(
        folder.resolve("manifest.json"),
        Files.readString(source.resolve("manifest.json")).replace("\"Fp1\",", ""));

    Outcome.of("job", "--estimator", folder)
        .refused(folder.resolve("manifest.json").toString(), "does not fit");
  }

  @Test
  void theDecoderIsFittedToDetectedDozesOrToLabels() throws IOException {
    List<Path> drives = List.of(simulate("anna_1", 15), simulate("ben_1", 15));
    Path model = folder.resolve("own");

    assertThat(
            Outcome.of("fit-perclos", drives, "--out", model, "--fit-dynamics").succeeded().out())
        .contains("fitted to: RMSE 0.0", "held out: RMSE", "of 58 windows");
    JsonNode levels =
        Outcome.of("detect", simulate("carl", 3), "--estimator", model, "--levels", "--format=json")
            .json();
    assertThat(levels.findValuesAsText("at"))
        .containsExactly("60.0", "90.0", "120.0", "150.0", "180.0");
    assertThat(levels)
        .allSatisfy(
            level ->
                assertThat(level.get("level").asDouble())
                    .isBetween(level.get("low").asDouble(), level.get("high").asDouble()));

    Path labels = folder.resolve("anna_1.levels.csv");
    Files.writeString(labels, "From;To;Level\n0;450;12,5\n");
    Outcome.of("fit-perclos", drives.get(0), "--out", folder.resolve("x"))
        .refused("not in percent");
    Files.writeString(labels, "from,to,level\n0,450,0,5\n");
    Outcome.of("fit-perclos", drives.get(0), "--out", folder.resolve("x")).refused("row 2");
    Files.writeString(labels, "from,to,level\n0,900,0.5\n");
    Outcome.of("fit-perclos", drives.get(0), "--out", folder.resolve("x")).refused("varies");
    // With labels of its own it has no use for models, so it does not open them.
    Outcome.of("fit-perclos", drives.get(0), "--out", folder.resolve("x"), "--models=nowhere")
        .refused("varies");
  }
}
