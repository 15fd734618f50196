package dozewatch.job.connector;

import java.util.ArrayDeque;
import java.util.Deque;

/** Sets a partition's end offsets over time against the offset that checkpoints have covered. */
final class PartitionProgress {
  static final long MAX_GRACE_MS = 10_000;

  private static final int MAX_PENDING = 1000;

  private record End(long atMs, long offset) {}

  private final Deque<End> pending = new ArrayDeque<>();
  private long reachableSinceMs;
  private long readUpToMs;

  PartitionProgress(long nowMs) {
    reachableSinceMs = nowMs;
    readUpToMs = nowMs;
  }

  synchronized void observe(long atMs, long endOffset, long committedOffset) {
    if (pending.size() < MAX_PENDING) {
      pending.add(new End(atMs, endOffset));
    }
    while (!pending.isEmpty() && pending.element().offset <= committedOffset) {
      readUpToMs = pending.remove().atMs;
    }
  }

  /** Producers get as long again to find the broker and to send what they held back. */
  synchronized void wasUnreachable(long forMs, long nowMs) {
    reachableSinceMs = Math.max(reachableSinceMs, nowMs + Math.min(forMs, MAX_GRACE_MS));
  }

  synchronized long provenMs(long sinceMs) {
    return Math.max(0, readUpToMs - Math.max(sinceMs, reachableSinceMs));
  }

  synchronized long lagMs(long nowMs) {
    return nowMs - readUpToMs;
  }
}
