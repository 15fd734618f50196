package dozewatch.depot;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Whether detection works. One measure covers a job that fails, hangs or has lost its broker. */
final class Progress {
  static final Duration GIVE_UP_AFTER = Duration.ofMinutes(2);
  private static final Duration WARN_AFTER = Duration.ofSeconds(10);

  private final LongSupplier clockNs;

  /** So that running for the first time is progress too. */
  private long checkpoints = -1;

  private volatile long advancedNs;
  private volatile boolean wasWorking;

  Progress(LongSupplier clockNs) {
    this.clockNs = clockNs;
    advancedNs = clockNs.getAsLong();
  }

  /**
   * @param isWorking whether the broker answers and every task runs
   * @param completed the job's checkpoints so far, each of which has passed through every task
   */
  void observe(boolean isWorking, long completed) {
    wasWorking = isWorking;
    if (isWorking && completed > checkpoints) {
      checkpoints = completed;
      advancedNs = clockNs.getAsLong();
    }
  }

  Optional<String> trouble() {
    return wasWorking && !hasStoodFor(WARN_AFTER)
        ? Optional.empty()
        : Optional.of(
            "Detection is not running, so the desk watches nobody. The depot is trying again.");
  }

  boolean isHopeless() {
    return hasStoodFor(GIVE_UP_AFTER);
  }

  private boolean hasStoodFor(Duration span) {
    return clockNs.getAsLong() - advancedNs > span.toNanos();
  }
}
