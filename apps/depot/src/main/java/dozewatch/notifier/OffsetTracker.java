package dozewatch.notifier;

import dozewatch.detection.BadInputException;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Keeps, as a consumer group's offsets, the oldest alert of each partition that is not yet
 * delivered.
 */
final class OffsetTracker implements AutoCloseable {
  /** Kafka drops the offsets of a group that stays quiet for days. */
  private static final long REFRESH_MS = 60_000;

  private final KafkaAccess kafka;
  private final String group;
  private final Admin admin;
  private final Map<TopicPartition, NavigableSet<Long>> undelivered = new HashMap<>();
  private final Map<TopicPartition, Long> read = new HashMap<>();
  private Map<TopicPartition, OffsetAndMetadata> sent = Map.of();
  private long sentMs;
  private KafkaFuture<Void> saving = KafkaFuture.completedFuture(null);

  OffsetTracker(KafkaAccess kafka, String group) {
    this.kafka = kafka;
    this.group = group;
    admin = kafka.admin();
  }

  /** Moves the reader to where the last run stopped, or else back by {@code otherwise}. */
  void open(TopicReader reader, Optional<Duration> otherwise) throws InterruptedException {
    try {
      Map<TopicPartition, Long> saved = new HashMap<>();
      admin
          .listConsumerGroupOffsets(group)
          .partitionsToOffsetAndMetadata()
          .get()
          .forEach(
              (partition, at) -> {
                if (at != null && partition.topic().equals(kafka.topic(Topic.ALERTS))) {
                  saved.put(partition, at.offset());
                }
              });
      if (saved.isEmpty()) {
        otherwise.ifPresent(span -> reader.rewind(Topic.ALERTS, span));
      }
      reader.seek(saved);
      read.putAll(reader.positions());
      save(System.currentTimeMillis());
      saving.get();
    } catch (ExecutionException e) {
      throw new BadInputException(
          e.getCause() instanceof AuthorizationException
              ? "Kafka's ACLs refuse Read on the group " + group + "."
              : "cannot keep a position in the group %s: %s. Choose another --group if a consumer uses it."
                  .formatted(group, kafka.reason(e)));
    }
  }

  void passed(ConsumerRecord<?, ?> record) {
    read.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }

  /** Returns what to run once it is delivered. */
  Runnable hold(ConsumerRecord<?, ?> record) {
    NavigableSet<Long> offsets =
        undelivered.computeIfAbsent(
            new TopicPartition(record.topic(), record.partition()), unused -> new TreeSet<>());
    long offset = record.offset();
    offsets.add(offset);
    return () -> offsets.remove(offset);
  }

  /** Does not wait, so that deliveries go on without Kafka. */
  void save(long nowMs) {
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    read.forEach(
        (partition, offset) -> {
          NavigableSet<Long> held = undelivered.get(partition);
          next.put(
              partition,
              new OffsetAndMetadata(held == null || held.isEmpty() ? offset : held.first()));
        });
    if (saving.isDone()
        && (!next.equals(sent)
            || saving.isCompletedExceptionally()
            || nowMs - sentMs > REFRESH_MS)) {
      saving = admin.alterConsumerGroupOffsets(group, next).all();
      sent = next;
      sentMs = nowMs;
    }
  }

  /**
   * Waits for the last position itself, since a closing client drops a call that has not found its
   * coordinator.
   */
  @Override
  public void close() {
    awaitSave();
    save(System.currentTimeMillis());
    awaitSave();
    admin.close(Duration.ZERO);
  }

  private void awaitSave() {
    try {
      saving.get(2, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return; // The next run then repeats some alerts.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
