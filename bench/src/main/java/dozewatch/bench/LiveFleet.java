package dozewatch.bench;

import dozewatch.kafka.SamplePublisher;
import dozewatch.schemas.AlertRecord;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Sends a workload at real-time pace, with the drivers' chunks spread evenly over each 100 ms. */
final class LiveFleet {
  static final long CHUNK_NS = TimeUnit.SECONDS.toNanos(1) / Workload.CHUNKS_PER_SECOND;

  final long startNs = System.nanoTime() + CHUNK_NS;
  final CompletableFuture<Void> sending;
  private final Workload workload;

  LiveFleet(Workload workload, Rig rig, BooleanSupplier stopEarly) {
    this.workload = workload;
    sending = CompletableFuture.runAsync(() -> send(rig, stopEarly));
  }

  /** From when the deciding chunk was due until now. */
  double latencyMs(AlertRecord alert) {
    return latencyMs(alert.getSubject(), alert.getAt());
  }

  double latencyMs(String subject, double atS) {
    int chunks = (int) Math.min(workload.chunks(), Math.round(atS * Workload.CHUNKS_PER_SECOND));
    return (double) (System.nanoTime() - dueNs(Workload.driverOf(subject), chunks - 1)) / 1e6;
  }

  private long dueNs(int driver, int index) {
    return startNs + (index + 1) * CHUNK_NS + driver * CHUNK_NS / workload.drivers();
  }

  private void send(Rig rig, BooleanSupplier stopEarly) {
    try (SamplePublisher publisher = rig.publisher()) {
      for (int index = 0; index < workload.chunks() && !stopEarly.getAsBoolean(); index++) {
        for (int driver = 0; driver < workload.drivers(); driver++) {
          // Sleeping for less than a millisecond costs more than the send.
          while (System.nanoTime() < dueNs(driver, index)) {
            LockSupport.parkNanos(1_000_000);
          }
          publisher.publish(workload.chunk(driver, index));
        }
      }
    }
  }
}
