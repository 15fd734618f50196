package dozewatch.job.connector;

import dozewatch.job.state.Envelope;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.io.IOException;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.KafkaRecordEmitter;
import org.apache.flink.connector.kafka.source.reader.KafkaSourceReader;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;

/**
 * Flink's Kafka source, whose watermark is the {@link ReadClock}: behind it, an operator has seen
 * all that the brokers held at that time. Splits and their state are the connector's own.
 */
record SampleSource(KafkaAccess kafka, Properties properties, KafkaSource<Envelope> source)
    implements Source<Envelope, KafkaPartitionSplit, KafkaSourceEnumState>,
        ResultTypeQueryable<Envelope> {

  @SuppressWarnings("deprecation") // The connector's API takes the deprecated enum.
  static SampleSource of(KafkaAccess kafka) {
    Properties properties = kafka.consumerProperties();
    properties.put(ConsumerConfig.GROUP_ID_CONFIG, kafka.jobGroup());
    properties.putIfAbsent("client.id.prefix", kafka.jobGroup());
    // Kafka's 64 kB turns each fetch into many system calls; -1 leaves it to the kernel.
    properties.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    // A driver who moves to a new partition has no alerts until it is found.
    properties.putIfAbsent("partition.discovery.interval.ms", "1000");
    return new SampleSource(
        kafka,
        properties,
        KafkaSource.<Envelope>builder()
            .setProperties(properties)
            .setTopics(kafka.topic(Topic.SAMPLES))
            .setStartingOffsets(OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST))
            .setDeserializer(new EnvelopeDeserializer())
            .build());
  }

  @Override
  public SourceReader<Envelope, KafkaPartitionSplit> createReader(SourceReaderContext context) {
    var queue =
        new FutureCompletingBlockingQueue<RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>>>();
    var metrics = new SampleFetcher.Metrics(context);
    var readUpToMs = new AtomicLong();
    var fetchers =
        new KafkaSourceFetcherManager(
            queue,
            () -> new SampleFetcher(kafka, properties, context, metrics, readUpToMs::set),
            finished -> {});
    Configuration config = ConfigurationUtils.createConfiguration(properties);
    return new KafkaSourceReader<>(
        queue,
        fetchers,
        new KafkaRecordEmitter<>(new EnvelopeDeserializer()),
        config,
        context,
        metrics) {
      private volatile long emittedMs;
      private volatile boolean idle;

      @Override
      public void start() {
        long startMs = System.currentTimeMillis();
        context
            .metricGroup()
            .addGroup("dozewatch")
            .gauge(
                "lagMs",
                () -> idle ? 0 : System.currentTimeMillis() - Math.max(startMs, emittedMs));
      }

      @Override
      public InputStatus pollNext(ReaderOutput<Envelope> output) throws Exception {
        InputStatus status = super.pollNext(output);
        // With more readers than partitions, some have nothing to vouch for.
        if (idle != (getNumberOfCurrentlyAssignedSplits() == 0)) {
          idle = getNumberOfCurrentlyAssignedSplits() == 0;
          if (idle) {
            output.markIdle();
          } else {
            output.markActive();
          }
        }
        if (readUpToMs.get() > emittedMs) {
          emittedMs = readUpToMs.get();
          output.emitWatermark(new Watermark(emittedMs));
        }
        return status;
      }
    };
  }

  @Override
  public Boundedness getBoundedness() {
    return source.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return source.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return source.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return source.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return source.getEnumeratorCheckpointSerializer();
  }

  @Override
  public TypeInformation<Envelope> getProducedType() {
    return source.getProducedType();
  }
}
