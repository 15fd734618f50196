package dozewatch.bench;

import dozewatch.kafka.KafkaAccess;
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
  final double startMs = (double) System.currentTimeMillis() + CHUNK_NS / 1e6;
  final CompletableFuture<Void> sending;
  private final Workload workload;
  private final Stamps sent;

  LiveFleet(Workload workload, KafkaAccess kafka, BooleanSupplier stopEarly) {
    this.workload = workload;
    sent = new Stamps(workload.drivers());
    sending = CompletableFuture.runAsync(() -> send(kafka, stopEarly));
  }

  /** From when the deciding chunk was due until now. */
  double latencyMs(String subject, double atS) {
    int chunk = Workload.decidingChunk(atS, workload.chunks());
    return (double) (System.nanoTime() - dueNs(Workload.driverOf(subject), chunk)) / 1e6;
  }

  double elapsedS() {
    return Rig.secondsSince(startNs);
  }

  /** For an alert that has just been received. */
  Delay.Seen seen(AlertRecord alert, long appendedMs) {
    double nowMs = (double) System.currentTimeMillis();
    return new Delay.Seen(
        alert.getId(),
        nowMs - latencyMs(alert.getSubject(), alert.getAt()),
        sent.of(
            Workload.driverOf(alert.getSubject()),
            Workload.decidingChunk(alert.getAt(), workload.chunks())),
        (double) appendedMs,
        nowMs);
  }

  private long dueNs(int driver, int index) {
    return startNs + (index + 1) * CHUNK_NS + driver * CHUNK_NS / workload.drivers();
  }

  private void send(KafkaAccess kafka, BooleanSupplier stopEarly) {
    try (var publisher = new SamplePublisher(kafka)) {
      for (int index = 0; index < workload.chunks() && !stopEarly.getAsBoolean(); index++) {
        for (int driver = 0; driver < workload.drivers(); driver++) {
          // Sleeping for less than a millisecond costs more than the send.
          while (System.nanoTime() < dueNs(driver, index)) {
            LockSupport.parkNanos(1_000_000);
          }
          sent.addNext(driver, System.currentTimeMillis());
          publisher.publish(workload.chunk(driver, index));
        }
      }
    }
  }
}
