package dozewatch.job.connector;

import dozewatch.job.state.OpenSession;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * The time up to which a reader has fetched all that the brokers held. It stands still while
 * producers may be unable to deliver, so that neither a backlog nor an outage passes for silence.
 */
final class ReadClock {
  static final long MAX_GRACE_MS = 10_000;

  /** The client retries by itself, so a short outage shows only as a slow answer. */
  static final long SLOW_MS = 2000;

  private static final int MAX_PENDING = 1000;

  private record Ends(long askedMs, Map<TopicPartition, Long> offsets) {}

  private final Deque<Ends> pending = new ArrayDeque<>();
  private long answeredMs;
  private long heldUntilMs;
  private int partitions;

  /** The brokers may have only just come back. */
  ReadClock(long nowMs) {
    answeredMs = nowMs;
    hold(nowMs, 0);
  }

  /** The brokers' answer: where this reader's partitions end, and how many the topic has. */
  synchronized void observe(
      long askedMs, long nowMs, Map<TopicPartition, Long> ends, int topicPartitions) {
    if (nowMs - answeredMs > SLOW_MS) {
      // Producers get as long again to find the brokers and to send what they held back.
      hold(nowMs, Math.min(nowMs - answeredMs, MAX_GRACE_MS));
    }
    if (partitions != 0 && partitions != topicPartitions) {
      // Drivers move to partitions that no reader has been given yet.
      hold(nowMs, MAX_GRACE_MS);
    }
    answeredMs = nowMs;
    partitions = topicPartitions;
    if (askedMs >= heldUntilMs && pending.size() < MAX_PENDING) {
      pending.add(new Ends(askedMs, ends));
    }
  }

  /** The new reading, if the consumer's positions have passed ends that they had not before. */
  synchronized OptionalLong advance(ToLongFunction<TopicPartition> position) {
    OptionalLong readUpToMs = OptionalLong.empty();
    while (!pending.isEmpty()
        && pending.element().offsets.entrySet().stream()
            .allMatch(end -> position.applyAsLong(end.getKey()) >= end.getValue())) {
      readUpToMs = OptionalLong.of(pending.remove().askedMs);
    }
    return readUpToMs;
  }

  private void hold(long nowMs, long graceMs) {
    heldUntilMs = Math.max(heldUntilMs, nowMs + graceMs + OpenSession.SILENCE_MS);
  }
}
