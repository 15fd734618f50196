package dozewatch.job.connector;

import dozewatch.job.session.ReadProgress;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the brokers where the partitions end and how far the job's group has committed. The source
 * commits when a checkpoint completes, so every operator has seen all before that offset.
 */
final class KafkaReadProgress implements ReadProgress {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaReadProgress.class);
  private static final long POLL_MS = 500;
  private static final int TIMEOUT_MS = 10_000;

  /** The client retries by itself, so a short outage shows only as a slow answer. */
  private static final long SLOW_MS = 2000;

  private final Map<Integer, PartitionProgress> partitions = new ConcurrentHashMap<>();
  private final String topic;
  private final String group;
  private final Admin admin;
  private final Thread poller = new Thread(this::pollUntilClosed, "dozewatch-read-progress");
  private boolean failing;

  KafkaReadProgress(KafkaAccess kafka, String group) {
    this.topic = kafka.topic(Topic.SAMPLES);
    this.group = group;
    admin = kafka.admin();
    poller.setDaemon(true);
    poller.start();
  }

  @Override
  public long provenMs(int partition, long sinceMs) {
    return partitions
        .computeIfAbsent(partition, unused -> new PartitionProgress(System.currentTimeMillis()))
        .provenMs(sinceMs);
  }

  @Override
  public long lagMs() {
    long nowMs = System.currentTimeMillis();
    return partitions.values().stream().mapToLong(p -> p.lagMs(nowMs)).max().orElse(0);
  }

  private void pollUntilClosed() {
    try {
      while (true) {
        Thread.sleep(POLL_MS);
        if (!partitions.isEmpty()) {
          poll(Map.copyOf(partitions));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void poll(Map<Integer, PartitionProgress> watched) throws InterruptedException {
    long askedMs = System.currentTimeMillis();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    watched.keySet().forEach(p -> latest.put(new TopicPartition(topic, p), OffsetSpec.latest()));
    var ends = admin.listOffsets(latest, new ListOffsetsOptions().timeoutMs(TIMEOUT_MS));
    var commits =
        admin
            .listConsumerGroupOffsets(
                group, new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MS))
            .partitionsToOffsetAndMetadata();
    boolean failed = false;
    for (Map.Entry<Integer, PartitionProgress> entry : watched.entrySet()) {
      var partition = new TopicPartition(topic, entry.getKey());
      try {
        long end = ends.partitionResult(partition).get().offset();
        OffsetAndMetadata committed = commits.get().get(partition);
        long nowMs = System.currentTimeMillis();
        if (nowMs - askedMs > SLOW_MS) {
          entry.getValue().wasUnreachable(nowMs - askedMs, nowMs);
        }
        entry.getValue().observe(askedMs, end, committed == null ? -1 : committed.offset());
      } catch (ExecutionException e) {
        entry.getValue().wasUnreachable(TIMEOUT_MS, System.currentTimeMillis());
        if (!failing && !failed) {
          LOG.warn(
              "Silent drivers on {} go unreported until Kafka answers: {}",
              partition,
              e.getMessage());
        }
        failed = true;
      }
    }
    failing = failed;
  }

  @Override
  public void close() {
    poller.interrupt();
    admin.close(Duration.ZERO);
  }
}
