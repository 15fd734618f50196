package dozewatch.dashboard.recorder;

import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.OpenDrives;
import dozewatch.dashboard.store.ResultWriter;
import dozewatch.dashboard.store.Store;
import dozewatch.dashboard.store.Trends;
import dozewatch.fleet.Acknowledgement;
import dozewatch.fleet.FleetView;
import dozewatch.fleet.ResultFollower;
import dozewatch.fleet.Worker;
import dozewatch.kafka.KafkaAccess;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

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

  private static final long BREAKS_EVERY_MS = 10_000;
  private static final long HUNG_AFTER_NS = TimeUnit.SECONDS.toNanos(10);

  /** The longest that starting waits for the store. */
  private static final long PATIENCE_S = 3;

  private final Store store;
  private final FleetView view;
  private final Consumer<String> warnings;
  private final AcknowledgementWriter acknowledgements;
  private final Map<String, String> failing = new ConcurrentHashMap<>();
  private final List<Worker> workers;
  private final CompletableFuture<Boolean> firstShared = new CompletableFuture<>();
  private final long startMs = System.currentTimeMillis();
  private volatile long sharedNs = System.nanoTime();
  private volatile boolean hasShared;
  private volatile boolean hasRecalled;
  private volatile List<Trends.Tired> breaks = List.of();

  public Recorder(
      KafkaAccess kafka,
      Store store,
      Duration keepClips,
      FleetView view,
      Consumer<String> warnings) {
    this.store = store;
    this.view = view;
    this.warnings = warnings;
    acknowledgements = new AcknowledgementWriter(new Dozes(store));
    var clips = new Clips(store);
    var cutter = new ClipCutter(kafka, clips);
    workers =
        List.of(
            worker("results", 0, () -> record(kafka)),
            worker("clips", 0, cutter::cutDue),
            worker("acknowledgements", 0, this::share),
            worker(
                "breaks",
                BREAKS_EVERY_MS,
                () -> breaks = new Trends(store).breaks(System.currentTimeMillis())),
            worker(
                "old clips",
                Math.min(PRUNE_EVERY_MS, keepClips.toMillis()),
                () -> clips.deleteBefore(System.currentTimeMillis() - keepClips.toMillis())));
    // Before the first alert is read, or an alarm that was dealt with would sound again.
    firstShared.completeOnTimeout(false, PATIENCE_S, TimeUnit.SECONDS).join();
  }

  /** Begins again after an outage, of which the view may have missed as much as of a restart. */
  private void record(KafkaAccess kafka) throws InterruptedException, ExecutionException {
    hasRecalled = false;
    new ResultRecorder(kafka, new ResultWriter(store), warnings).run(this::onStored);
  }

  private void onStored(boolean hasCaughtUp) {
    // Any sooner, and drives that ended while no desk was running would seem open.
    if (hasCaughtUp && !hasRecalled) {
      var open = OpenDrives.in(store, startMs);
      view.recall(open.sessions(), open.closures(), System.currentTimeMillis());
      hasRecalled = true;
    }
    failing.remove("results");
  }

  private Worker worker(String what, long restMs, Worker.Work work) {
    return new Worker(
        what,
        () -> {
          work.run();
          failing.remove(what);
          Thread.sleep(restMs);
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
    return !failing.isEmpty() || !storeAnswers();
  }

  public boolean storeAnswers() {
    return hasShared && System.nanoTime() - sharedNs < HUNG_AFTER_NS;
  }

  /** Who needs a break, as of some seconds ago. Nobody while the store cannot tell. */
  public List<Trends.Tired> breaks() {
    return storeAnswers() ? breaks : List.of();
  }

  /** Returns whether they are stored. If not, they will be as soon as the store is back. */
  public boolean acknowledge(List<Acknowledgement> made) {
    return acknowledgements.add(made);
  }

  /** Exchanges with the store what people have done, here and elsewhere. */
  private void share() {
    acknowledgements.save();
    long oldestMs = startMs - ACKNOWLEDGED_AT_START_MS;
    long sinceMs =
        hasShared
            ? System.currentTimeMillis()
                - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - sharedNs)
                - ACKNOWLEDGED_OVERLAP_MS
            : oldestMs;
    new Dozes(store).acknowledgedSince(sinceMs).forEach(view::accept);
    view.erase(new ResultWriter(store).erasures(oldestMs));
    sharedNs = System.nanoTime();
    hasShared = true;
    firstShared.complete(true);
  }

  @Override
  public void close() {
    acknowledgements.saveBriefly();
    workers.forEach(Worker::close);
    if (acknowledgements.waiting() > 0) {
      warnings.accept(
          acknowledgements.waiting() + " acknowledgement(s) could not be stored, and are lost.");
    }
  }
}
