package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.cli.OwnModels;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.detection.Chunk;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LevelsIT {

  @TempDir Path folder;

  private Path multiChannelDrive() throws IOException {
    var drive = SimulatedDrive.generate(1, 420, 200, 2);
    float[] other = SimulatedDrive.generate(2, 420, 200, 2).eeg();
    List<String> rows = new ArrayList<>(List.of("# fs = 200", "VEOG,O2,EEG Fp1-Ref,fp2,EKG"));
    for (int i = 0; i < other.length; i++) {
      double beat = (i / 170.0 + 0.05 * Math.sin(i / 150.0)) % 1 - 0.5;
      rows.add(
          "%s,%s,%s,%s,%s"
              .formatted(
                  drive.veog()[i],
                  drive.eeg()[i],
                  other[i],
                  other[i] - drive.eeg()[i],
                  (int) (900 * Math.exp(-2500 * beat * beat))));
    }
    return Files.write(folder.resolve("drive.csv"), rows);
  }

  @Test
  void allEstimatorsSurviveARestartAndMatchDetect() throws Exception {
    Path file = multiChannelDrive();
    Path decoder = folder.resolve("perclos");
    Outcome.of("fit-perclos", file, "--channels=O2,VEOG,Fp1", "--fit-dynamics", "--out", decoder)
        .succeeded();
    List<String> estimators =
        Stream.of(
                decoder,
                "default",
                OwnModels.ESTIMATORS + "mlp",
                OwnModels.ESTIMATORS + "cagnn",
                OwnModels.ESTIMATORS + "dstcln-narrow")
            .map(model -> "--estimator=" + model)
            .toList();
    JsonNode expected = Outcome.of("detect", file, estimators, "--levels", "--format=json").json();
    List<Chunk> chunks = new ArrayList<>();
    Recordings.drive(file, ReadOptions.NONE, List.of("Fp1", "Fp2", "ECG"), warning -> {})
        .forEachChunk(0.3, chunks::add);

    try (var broker = new EmbeddedKafka(folder.resolve("kafka"))) {
      Fleet fleet = LocalStack.topics(broker.address(), "levels", 2);
      List<Chunk> dirty = new ArrayList<>(fleet.add(chunks));
      Collections.swap(dirty, 50, 52);
      dirty.add(90, dirty.get(80));
      fleet.publish(dirty.subList(0, 470));
      String savepoint;
      try (var job = LocalStack.job(fleet, folder, Map.of(), estimators)) {
        Eventually.holds("levels", () -> levels(fleet).containsKey("mlp@120.0"));
        savepoint = job.stopWithSavepoint(folder);
      }
      fleet.publish(dirty.subList(470, dirty.size()));
      try (var job =
          LocalStack.job(
              fleet,
              folder,
              Map.of("execution.state-recovery.path", savepoint, "parallelism.default", "1"),
              estimators)) {
        Eventually.holds("all levels", () -> levels(fleet).size() >= expected.size());
        fleet.assertResultsEqualDetect();
        job.throwIfStopped();
      }

      Map<String, LevelRecord> levels = levels(fleet);
      assertThat(expected.findValuesAsText("estimator"))
          .containsOnly("default", "perclos", "mlp", "cagnn", "dstcln-narrow");
      assertThat(levels).hasSize(expected.size());
      for (JsonNode level : expected) {
        assertThat(
                levels
                    .get(level.get("estimator").asText() + "@" + level.get("at").asDouble())
                    .getLevel())
            .isCloseTo(level.get("level").asDouble(), within(1e-5));
      }
      assertThePagesShowLevels(fleet, file, estimators);
    }
  }

  private void assertThePagesShowLevels(Fleet fleet, Path file, List<String> estimators)
      throws Exception {
    Path report = folder.resolve("report.html");
    Outcome.of("report", file, estimators, "--out", report).succeeded();
    try (var browser = new Browser();
        var dashboard =
            new Dashboard(
                fleet.kafka, new Access("127.0.0.1", 0, Optional.empty()), Optional.empty())) {
      browser.driver.get(dashboard.address());
      browser.await("#drivers td.level", "dstcln-narrow");
      browser.driver.get(report.toUri().toString());

      assertThat(browser.texts("#levels .u-title"))
          .hasSize(5)
          .anyMatch(title -> title.contains("95% interval"));
      assertThat(browser.scriptErrors()).isEmpty();
    }
  }

  /** They are delivered at least once. */
  private static Map<String, LevelRecord> levels(Fleet fleet) throws Exception {
    return fleet.read(Topic.VIGILANCE, WireCodec.LEVELS).stream()
        .collect(
            Collectors.toMap(
                level -> level.getEstimator() + "@" + level.getAt(),
                level -> level,
                (first, again) -> again));
  }

  @Test
  void runPrintsTheLevelsOfDetect() {
    Path drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes=3").succeeded();
    List<Object> flags =
        List.of(
            drive,
            "--estimator=default",
            "--estimator=" + OwnModels.ESTIMATORS + "mlp",
            "--levels",
            "--format=csv");

    Outcome run = Outcome.of("run", flags).succeeded();

    assertThat(run.rows()).isNotEmpty().isEqualTo(Outcome.of("detect", flags).rows());
    assertThat(run.err()).containsOnlyOnce("mlp is skipped");
  }
}
