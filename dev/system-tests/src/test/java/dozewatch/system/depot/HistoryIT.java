package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.cli.Outcome;
import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Reviews;
import dozewatch.dashboard.store.Store;
import dozewatch.dashboard.store.Verdict;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.signal.Resampler;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.schemas.Topic;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(900)
class HistoryIT {
  @TempDir Path folder;

  @Test
  void aKilledDashboardLosesNothingAndItsReviewedClipsTrainModels() throws Exception {
    Path recording = RealData.path("closures/tutorial-p1-run2.mat");
    Drive drive = Recordings.drive(recording, ReadOptions.NONE, warning -> {});
    List<List<String>> detected =
        Outcome.of("detect", recording, "--format=csv").succeeded().rows();
    Path file = folder.resolve("fleet.db");
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"))) {
      Fleet fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 3);
      List<Chunk> chunks = new ArrayList<>();
      drive.forEachChunk(0.1, chunks::add);
      Object[] command = {
        "dashboard", "--bootstrap-servers", broker.address(), "--port=0", "--store", file
      };
      try (var job = LocalStack.job(fleet, folder, Map.of())) {
        int sent = 0;
        try (var killed = Launched.dozewatch(folder, command).awaitText("http://");
            var store = Store.open(new Location.Sqlite(file))) {
          while (dozes(store).size() < 2) {
            fleet.publish(chunks.subList(sent, sent + 10));
            sent += sent + 20 < chunks.size() ? 10 : 0;
            Thread.sleep(150);
          }
          killed.kill();
        }
        fleet.publish(chunks.subList(sent, chunks.size()));
        try (var again = Launched.dozewatch(folder, command).awaitText("http://");
            var store = Store.open(new Location.Sqlite(file))) {
          Eventually.holds(
              "every clip", () -> new Reviews(store).progress(true).waiting() == detected.size());
          assertThat(again.stop().err()).isEmpty();
        }
        job.throwIfStopped();
      }
    }
    assertThat(Outcome.of("history", "--store", file, "--format=csv").succeeded().rows())
        .map(row -> row.subList(0, 10))
        .isEqualTo(detected);

    review(file, drive);
    Path clips = folder.resolve("clips");
    Path models = folder.resolve("tuned");
    Outcome.of("export-clips", "--store", file, clips).succeeded();
    Outcome.of("export-clips", "--store", file, clips).refused("not empty");
    List<String> fit =
        Outcome.words(
            Path.of("training/train").toAbsolutePath(),
            "fit",
            clips,
            "--from=shipped",
            "--out",
            models,
            "--epochs=1",
            "--batches=2",
            "--drives=3");
    try (var training = new Launched(folder, Map.of("DOZEWATCH_WORKERS", "1"), fit)) {
      assertThat(training.await().succeeded().err()).doesNotContain("stays as it is", "Skipping");
    }
    assertThat(Outcome.of("detect", recording, "--models", models).succeeded().out())
        .contains("tuned-");

    Outcome.of("erase", "--store", file, "--subject", "nobody").refused("no driver");
    Outcome.of("erase", "--store", file, "--subject", drive.session().subject()).succeeded();
    assertThat(Outcome.of("history", "--store", file, "--format=json").json()).isEmpty();
  }

  /** Each clip holds the recording's own samples, at their own times. */
  private static void review(Path file, Drive drive) {
    float[] veog;
    try (var reader = drive.chunks(drive.durationS())) {
      veog = Resampler.from(drive.session().rateHz()).resample(reader.next().veog());
    }
    try (var store = Store.open(new Location.Sqlite(file))) {
      List<Doze> dozes = dozes(store);
      for (Doze doze : dozes) {
        Clip clip = new Clips(store).of(doze.dozeId()).orElseThrow();
        int from = (int) Math.round(clip.fromS() * 100);
        assertThat(clip.fromS()).isCloseTo(Math.max(0, doze.sd() - 15), within(1.0));
        assertThat(clip.toS()).isGreaterThan(doze.ed() - 0.2);
        assertThat(clip.veog())
            .containsExactly(Arrays.copyOfRange(veog, from, from + clip.veog().length));
        new Reviews(store)
            .judge(doze.dozeId(), doze.equals(dozes.get(0)) ? Verdict.FALSE : Verdict.REAL, 0);
      }
    }
  }

  private static List<Doze> dozes(Store store) {
    List<Doze> all = new ArrayList<>();
    new Dozes(store)
        .list(
            Optional.empty(), Optional.empty(), Optional.empty(), found -> found.forEach(all::add));
    return all;
  }
}
