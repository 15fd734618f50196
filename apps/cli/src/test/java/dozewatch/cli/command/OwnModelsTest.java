package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.cli.OwnModels;
import dozewatch.detection.ModelFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OwnModelsTest {
  @TempDir Path folder;
  Path drive;

  @BeforeEach
  void simulate() {
    drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 1).succeeded();
  }

  private List<String> versions(Path models, String subject) throws IOException {
    return Outcome.of("detect", drive, "--models", models, "--subject", subject, "--format=json")
        .json()
        .findValuesAsText("model_version");
  }

  @Test
  void aSubjectsFolderWinsAndOthersFallBack() throws IOException {
    Path models = folder.resolve("models");
    OwnModels.copy(models.resolve("anna"), "annas");
    assertThat(versions(models, "anna")).containsOnly("annas");
    assertThat(versions(models, "ben")).isNotEmpty().allMatch(v -> v.startsWith("compact-"));

    OwnModels.copy(models, "fleet");
    assertThat(versions(models, "anna")).containsOnly("annas");
    assertThat(versions(models, "../models/anna")).containsOnly("fleet");
  }

  @Test
  void theManifestsThresholdIsUsed() throws IOException {
    Path deaf =
        OwnModels.copy(
            folder.resolve("deaf"), m -> m.withObject("/models/alpha").put("threshold", 0.9999999));

    assertThat(detect("--models", deaf)).isNotEqualTo(detect());
  }

  private String detect(Object... flags) {
    return Outcome.of("detect", drive, "--format=csv", Outcome.words(flags)).succeeded().out();
  }

  @Test
  void aFolderOfFormat1RunsWithTheShippedTracker() throws IOException {
    Path old = OwnModels.copy(folder.resolve("old"), m -> m.put("format", 1).remove("tracker"));
    Files.delete(old.resolve("tracker.json"));

    assertThat(detect("--models", old)).contains("Doze").isEqualTo(detect());
  }

  @ParameterizedTest
  @CsvSource({"2, compact-6bc7e9b5", "3, compact-aa05681b"})
  void aReleasedFolderStillFindsEveryDoze(int format, String version) throws IOException {
    String released = "apps/cli/src/test/resources/released/v" + format + "/models";

    assertThat(versions(Path.of(released), "anna")).containsOnly(version);
    assertThat(
            Outcome.of("evaluate", drive, "--models", released, "--json")
                .json()
                .at("/pooled/f1")
                .asDouble())
        .isOne();
  }

  @Test
  void theSensitivityPicksTheTrackersThreshold() throws IOException {
    Path models =
        OwnModels.copy(
            folder.resolve("models"),
            m -> m.withObject("/tracker/thresholds").put("low", 1 - 1e-15));

    assertThat(detect("--models", models, "--sensitivity=low")).doesNotContain("Doze");
    assertThat(detect("--models", models, "--sensitivity=high")).contains("Doze");
    Outcome.of("detect", drive, "--sensitivity=keen").refused("--sensitivity", "keen");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "junk", "[]", "{\"head\":{\"weights\":[[1]]}}"})
  void aTrackerThatDoesNotFitIsRefusedByName(String contents) throws IOException {
    String sha256 = ModelFolder.sha256(contents.getBytes(StandardCharsets.UTF_8));
    Path models =
        OwnModels.copy(
            folder.resolve("models"), m -> m.withObject("/tracker").put("sha256", sha256));
    Files.writeString(models.resolve("tracker.json"), contents);

    Outcome.of("detect", drive, "--models", models).refused("tracker.json");
  }

  @Test
  void aManifestNeedsItsTrackerAndThresholds() throws IOException {
    Path none = OwnModels.copy(folder.resolve("none"), m -> m.remove("tracker"));
    Outcome.of("detect", drive, "--models", none).refused("manifest.json", "no tracker");

    Path odd =
        OwnModels.copy(
            folder.resolve("odd"), m -> m.withObject("/tracker/thresholds").put("high", 3));
    Outcome.of("detect", drive, "--models", odd).refused("manifest.json", "high threshold");
  }

  @Test
  void aMisfitIsRefusedAtStartUpByName() throws IOException {
    Path models = OwnModels.copy(folder.resolve("models"), "fleet");
    OwnModels.copy(models.resolve("ben"), m -> m.withObject("/models/rising").put("rate_hz", 1000));
    for (String command : List.of("detect", "run")) {
      Outcome.of(command, drive, "--models", models).refused("ben/rising.onnx", "(batch, 1500)");
    }
    Outcome.of("job", "--models", models).refused("ben/rising.onnx");

    Path damaged = OwnModels.copy(folder.resolve("damaged"), "x");
    Files.writeString(damaged.resolve("falling.onnx"), "junk");
    Outcome.of("detect", drive, "--models", damaged).refused("falling.onnx", "sha256");

    Path newer = OwnModels.copy(folder.resolve("newer"), m -> m.put("format", 5));
    Outcome.of("detect", drive, "--models", newer).refused("manifest.json", "newer dozewatch");
    Outcome.of("detect", drive, "--models", folder.resolve("gone")).refused("gone");
  }
}
