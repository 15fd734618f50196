package dozewatch.dashboard.recorder;

import dozewatch.dashboard.fleet.Acknowledgement;
import dozewatch.dashboard.fleet.FleetView;
import dozewatch.dashboard.fleet.ResultFollower;
import dozewatch.dashboard.fleet.Worker;
import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Ledger;
import dozewatch.dashboard.store.Store;
import dozewatch.kafka.KafkaAccess;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jdbi.v3.core.JdbiException;

/**
 * Keeps the store: results, clips, acknowledgements, and deleting what is old. Trouble there never
 * stops the live page.
 */
public final class Recorder implements AutoCloseable {
  private static final long PRUNE_EVERY_MS = 600_000;

  /** As far back as a starting dashboard reads alerts. */
  private static final long ACKNOWLEDGED_AT_START_MS = ResultFollower.HISTORY.toMillis();

  /** For other dashboards' clocks and retries. */
  private static final long ACKNOWLEDGED_OVERLAP_MS = 60_000;

  private final Store store;
  private final FleetView view;
  private final Consumer<String> warnings;
  private final Queue<Acknowledgement> unsaved = new ConcurrentLinkedQueue<>();
  private final Map<String, String> failing = new ConcurrentHashMap<>();
  private final List<Worker> workers;

  public Recorder(
      KafkaAccess kafka,
      Store store,
      Duration keepClips,
      FleetView view,
      Consumer<String> warnings) {
    this.store = store;
    this.view = view;
    this.warnings = warnings;
    // Before the first alert is read, or its alarm would sound again.
    share(ACKNOWLEDGED_AT_START_MS);
    var clips = new Clips(store);
    var cutter = new ClipCutter(kafka, clips);
    workers =
        List.of(
            worker(
                "results",
                () ->
                    new ResultRecorder(kafka, new Ledger(store), warnings)
                        .run(() -> failing.remove("results"))),
            worker("clips", cutter::cutDue),
            worker("acknowledgements", () -> share(ACKNOWLEDGED_OVERLAP_MS)),
            worker(
                "old clips",
                () -> {
                  clips.deleteBefore(System.currentTimeMillis() - keepClips.toMillis());
                  failing.remove("old clips");
                  Thread.sleep(Math.min(PRUNE_EVERY_MS, keepClips.toMillis()));
                }));
  }

  private Worker worker(String what, Worker.Work work) {
    return new Worker(
        what,
        () -> {
          work.run();
          failing.remove(what);
        },
        error -> fail(what, error));
  }

  private void fail(String what, Exception error) {
    String reason = store.reason(error);
    if (failing.put(what, reason) == null) {
      warnings.accept("the store is behind on %s, and keeps trying: %s".formatted(what, reason));
    }
  }

  public boolean isFailing() {
    return !failing.isEmpty();
  }

  /** Stored before this returns, or else as soon as the store is back. */
  public void acknowledge(List<Acknowledgement> acknowledgements) {
    unsaved.addAll(acknowledgements);
    try {
      save();
    } catch (JdbiException e) {
      fail("acknowledgements", e);
    }
  }

  private synchronized void save() {
    List<Acknowledgement> batch = List.copyOf(unsaved);
    if (!batch.isEmpty()) {
      new Dozes(store).acknowledge(batch);
      batch.forEach(saved -> unsaved.remove());
    }
  }

  private void share(long lastMs) {
    save();
    new Dozes(store).acknowledgedSince(System.currentTimeMillis() - lastMs).forEach(view::accept);
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }
}
