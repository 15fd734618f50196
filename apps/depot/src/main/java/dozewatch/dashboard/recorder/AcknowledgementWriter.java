package dozewatch.dashboard.recorder;

import dozewatch.dashboard.store.Dozes;
import dozewatch.fleet.Acknowledgement;
import dozewatch.fleet.Worker;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

/** Stores acknowledgements at once if it can, and keeps them while the store is away. */
final class AcknowledgementWriter {
  /** Well within the time after which the page gives a request up. */
  private static final long PATIENCE_MS = 2000;

  private final Dozes dozes;
  private final Queue<Acknowledgement> unsaved = new ConcurrentLinkedQueue<>();

  /** Until the next write succeeds nobody waits, or waiting requests would block the others. */
  private volatile boolean isStuck;

  AcknowledgementWriter(Dozes dozes) {
    this.dozes = dozes;
  }

  /** Returns whether they are in the store by now. */
  boolean add(List<Acknowledgement> acknowledgements) {
    unsaved.addAll(acknowledgements);
    return acknowledgements.isEmpty() || (!isStuck && saveBriefly());
  }

  /** Returns whether all were saved in time. A write that takes longer goes on by itself. */
  boolean saveBriefly() {
    boolean isSaved =
        CompletableFuture.runAsync(this::save, task -> Worker.inBackground("acknowledge", task))
            .orTimeout(PATIENCE_MS, TimeUnit.MILLISECONDS)
            .handle((unused, error) -> error == null)
            .join();
    isStuck = !isSaved;
    return isSaved;
  }

  synchronized void save() {
    List<Acknowledgement> batch = List.copyOf(unsaved);
    if (!batch.isEmpty()) {
      dozes.acknowledge(batch);
      batch.forEach(saved -> unsaved.remove());
    }
    isStuck = false;
  }

  int waiting() {
    return unsaved.size();
  }
}
