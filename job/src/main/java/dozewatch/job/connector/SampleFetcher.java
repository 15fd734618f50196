package dozewatch.job.connector;

import dozewatch.kafka.KafkaAccess;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.Set;
import java.util.function.LongConsumer;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/**
 * The connector's split reader, with a fetch that also reads the clock. It goes by the consumer's
 * positions, which unlike the records' offsets pass transaction markers and deleted records.
 */
final class SampleFetcher extends KafkaPartitionSplitReader {
  /** The connector's own poll of quiet partitions lasts 10 s. */
  private static final Duration POLL = Duration.ofMillis(100);

  private final ReadClock clock = new ReadClock(System.currentTimeMillis());
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Metrics metrics;
  private final EndsPoller ends;
  private final LongConsumer onEmitted;

  /**
   * @param onEmitted gets each reading, in the task's thread, once the records before it are out
   */
  SampleFetcher(
      KafkaAccess kafka,
      Properties properties,
      SourceReaderContext context,
      Metrics metrics,
      LongConsumer onEmitted) {
    super(properties, context, metrics);
    this.metrics = metrics;
    this.onEmitted = onEmitted;
    consumer = Objects.requireNonNull(metrics.consumer);
    ends = new EndsPoller(kafka, clock);
  }

  @Override
  public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
    super.handleSplitsChanges(change);
    ends.watch(consumer.assignment());
  }

  @Override
  public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() {
    Map<String, Collection<ConsumerRecord<byte[], byte[]>>> bySplit = new HashMap<>();
    ConsumerRecords<byte[], byte[]> polled = poll();
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      bySplit.put(KafkaPartitionSplit.toSplitId(partition), records);
      metrics.recordCurrentOffset(partition, records.get(records.size() - 1).offset());
      metrics.maybeAddRecordsLagMetric(consumer, partition);
    }
    metrics.updateNumBytesInCounter();
    OptionalLong readUpToMs = clock.advance(this::position);
    return new RecordsBySplits<>(bySplit, Set.of()) {
      @Override
      public void recycle() {
        readUpToMs.ifPresent(onEmitted);
      }
    };
  }

  private ConsumerRecords<byte[], byte[]> poll() {
    try {
      return consumer.poll(POLL);
    } catch (WakeupException e) {
      return ConsumerRecords.empty();
    }
  }

  private long position(TopicPartition partition) {
    try {
      return consumer.position(partition, Duration.ZERO);
    } catch (TimeoutException | WakeupException e) {
      return -1;
    }
  }

  @Override
  public void close() throws Exception {
    ends.close();
    super.close();
  }

  /** The connector keeps its consumer to itself, except from its metrics. */
  static final class Metrics extends KafkaSourceReaderMetrics {
    private @Nullable KafkaConsumer<byte[], byte[]> consumer;

    Metrics(SourceReaderContext context) {
      super(context.metricGroup());
    }

    @Override
    @SuppressWarnings("unchecked") // The connector reads bytes.
    public void registerNumBytesIn(KafkaConsumer<?, ?> created) {
      super.registerNumBytesIn(created);
      consumer = (KafkaConsumer<byte[], byte[]>) created;
    }
  }
}
