package dozewatch.system.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** State that outlives the job that wrote it. */
class StoredStateIT {
  private static final Path SAVEPOINTS =
      Path.of("dev/system-tests/src/test/resources/savepoints").toAbsolutePath();
  private static final String LEVELS = "--estimator=default";
  private static final int CHUNKS_BEFORE = 100;

  @TempDir static Path folder;
  private static EmbeddedKafka broker;

  @BeforeAll
  static void start() throws Exception {
    broker = new EmbeddedKafka(folder.resolve("kafka"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  /** One chunk is held up, so that the savepoint also has one waiting. */
  private static List<Chunk> chunks() {
    List<Chunk> chunks = new ArrayList<>(new Sketch(25, 250).doze(5, 5.5, 7.5, 20).chunks());
    chunks.add(CHUNKS_BEFORE, chunks.remove(CHUNKS_BEFORE - 2));
    return chunks;
  }

  /** Writes a new format's savepoint. A released one is never written again. */
  @Test
  @EnabledIfSystemProperty(named = "savepoint", matches = "v\\d+")
  void write() throws Exception {
    Fleet fleet =
        LocalStack.topics(broker.address(), "stored-" + System.getProperty("savepoint"), 1);
    fleet.publish(chunks().subList(0, CHUNKS_BEFORE));
    try (var job =
        LocalStack.job(
            fleet,
            folder,
            Map.of("execution.checkpointing.data-inline-threshold", "1mb"),
            LEVELS)) {
      fleet.awaitAlert(alert -> alert.getKind() == AlertKind.CLOSED_3S);
      Path taken = Path.of(URI.create(job.stopWithSavepoint(folder)));
      Path kept = Files.createDirectories(SAVEPOINTS.resolve(System.getProperty("savepoint")));
      // Inlined state is labelled with the folder that it would have gone to. Nothing reads that.
      String metadata = Files.readString(taken.resolve("_metadata"), StandardCharsets.ISO_8859_1);
      String nowhere = "/" + "_".repeat(folder.toString().length() - 1);
      Files.writeString(
          kept.resolve("_metadata"),
          metadata.replace(folder.toString(), nowhere),
          StandardCharsets.ISO_8859_1);
      try (Stream<Path> files = Files.list(taken)) {
        assertThat(files).hasSize(1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"v1, 12", "v2, 12", "v3, 12", "v4,", "v5,", "v6,", "v7,", "v8,"})
  void aReleasedSavepointFinishesItsOpenDoze(String version, Double firstLevelS) throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "stored-" + version, 1);
    fleet.publish(chunks());
    var restore =
        Map.of(
            "execution.state-recovery.path",
            "file:" + SAVEPOINTS.resolve(version),
            "parallelism.default",
            "3");
    try (var job = LocalStack.job(fleet, folder, restore, LEVELS)) {
      Eventually.holds("the episode", () -> !fleet.episodes().isEmpty());
      job.throwIfStopped();
    }

    EpisodeRecord episode = fleet.episodes().get(0);
    assertThat(episode.getType()).isEqualTo(DozeType.Doze2);
    assertThat(episode.getSd()).isCloseTo(5, within(0.21));
    assertThat(episode.getEd()).isCloseTo(20, within(0.31));
    // Its window began before the savepoint. From v4 on, the estimator still waits for its
    // baseline.
    assertThat(
            fleet.read(Topic.VIGILANCE, WireCodec.LEVELS).stream()
                .findFirst()
                .map(LevelRecord::getAt))
        .isEqualTo(Optional.ofNullable(firstLevelS));
    // The first two were raised before the savepoint; raising them again would mean starting over.
    assertThat(fleet.alerts())
        .map(AlertRecord::getKind)
        .containsExactlyInAnyOrder(AlertKind.SLEEP_ONSET, AlertKind.CLOSED_6S, AlertKind.CLEARED)
        .endsWith(AlertKind.CLEARED);
  }

  @Test
  void theLocalJobResumesFromItsStateFolderAfterBeingKilled() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "resumed", 2).simulate(4, 40);
    Path state = folder.resolve("state dir");
    List<Object> job =
        List.of(
            "job",
            "--bootstrap-servers",
            broker.address(),
            "--topic-prefix=resumed",
            "--state-dir",
            state);
    fleet.publish(fleet.between(0, 22));
    try (var first = Launched.dozewatch(folder, job)) {
      first.awaitText("Ctrl-C");
      Eventually.holds("a committed episode", () -> !fleet.episodes().isEmpty());
    }
    fleet.publish(fleet.between(22, 40));
    try (var second = Launched.dozewatch(folder, job, "--parallelism=1")) {
      second.awaitText("Resuming");
      fleet.assertResultsEqualDetect();
    }
  }
}
