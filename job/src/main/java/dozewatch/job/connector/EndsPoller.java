package dozewatch.job.connector;

import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps asking where a reader's partitions end. On the consumer, that would hold up its fetches.
 */
final class EndsPoller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EndsPoller.class);
  private static final long POLL_MS = 250;
  private static final int TIMEOUT_MS = 10_000;

  private final Set<TopicPartition> watched = ConcurrentHashMap.newKeySet();
  private final Thread thread = new Thread(this::pollUntilClosed, "dozewatch-partition-ends");
  private final ReadClock clock;
  private final String topic;
  private final IsolationLevel isolation;
  private final Admin admin;

  EndsPoller(KafkaAccess kafka, ReadClock clock) {
    this.clock = clock;
    topic = kafka.topic(Topic.SAMPLES);
    isolation =
        "read_committed".equals(kafka.settings().get(ConsumerConfig.ISOLATION_LEVEL_CONFIG))
            ? IsolationLevel.READ_COMMITTED
            : IsolationLevel.READ_UNCOMMITTED;
    admin = kafka.admin();
    thread.setDaemon(true);
    thread.start();
  }

  void watch(Set<TopicPartition> partitions) {
    watched.addAll(partitions);
  }

  private void pollUntilClosed() {
    try {
      for (boolean failing = false; ; ) {
        Thread.sleep(POLL_MS);
        try {
          poll();
          failing = false;
        } catch (ExecutionException e) {
          if (!failing) {
            LOG.warn("Silent drivers go unreported until Kafka answers: {}", e.getMessage());
          }
          failing = true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void poll() throws InterruptedException, ExecutionException {
    long askedMs = System.currentTimeMillis();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    watched.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    var listed = admin.listOffsets(latest, new ListOffsetsOptions(isolation).timeoutMs(TIMEOUT_MS));
    var described =
        admin.describeTopics(List.of(topic), new DescribeTopicsOptions().timeoutMs(TIMEOUT_MS));
    Map<TopicPartition, Long> ends = new HashMap<>();
    listed.all().get().forEach((partition, end) -> ends.put(partition, end.offset()));
    int partitions = described.allTopicNames().get().values().iterator().next().partitions().size();
    clock.observe(askedMs, System.currentTimeMillis(), ends, partitions);
  }

  @Override
  public void close() {
    thread.interrupt();
    admin.close(Duration.ZERO);
  }
}
