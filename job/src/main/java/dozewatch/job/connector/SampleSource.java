package dozewatch.job.connector;

import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Flink's Kafka source, which also sends each partition's {@link ReadClock}: behind it, an operator
 * has seen all that the partition held at that time. The slowest of them is the watermark.
 */
record SampleSource<S extends SourceSplit, E>(
    KafkaAccess kafka, Properties properties, Source<Input, S, E> source, Position.Splits<S> splits)
    implements Source<Input, S, E>, ResultTypeQueryable<Input> {
  @SuppressWarnings("deprecation") // The connector's API takes the deprecated enum.
  static SampleSource<?, ?> of(KafkaAccess kafka) {
    Properties properties = kafka.consumerProperties();
    properties.put(ConsumerConfig.GROUP_ID_CONFIG, kafka.jobGroup());
    properties.putIfAbsent("client.id.prefix", kafka.jobGroup());
    // Kafka's 64 kB turns each fetch into many system calls; -1 leaves it to the kernel.
    properties.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    // All that was fetched at once, so that a backlog has several chunks of a driver to group.
    properties.putIfAbsent(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000");
    // A driver who moves to a new partition has no alerts until it is found.
    properties.putIfAbsent("partition.discovery.interval.ms", "1000");
    return new SampleSource<>(
        kafka,
        properties,
        KafkaSource.<Input>builder()
            .setProperties(properties)
            .setKafkaSubscriber(new WhileItExists(kafka.topic(Topic.SAMPLES)))
            .setStartingOffsets(OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST))
            .setDeserializer(new Envelopes())
            .build(),
        ConnectorInternals.SPLITS);
  }

  /** Only the connector's own reader uses it. */
  private record Envelopes() implements KafkaRecordDeserializationSchema<Input> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
      out.collect(Envelope.of(record, record.value()));
    }

    @Override
    public TypeInformation<Input> getProducedType() {
      return Format.INPUT.typeInformation();
    }
  }

  /** The connector's own fails the job, which must stay up to report its drivers silent. */
  private record WhileItExists(String topic) implements KafkaSubscriber {
    @Override
    public Set<TopicPartition> getSubscribedTopicPartitions(AdminClient admin) {
      try {
        return KafkaAccess.describe(admin, topic, new DescribeTopicsOptions()).stream()
            .flatMap(found -> found.partitions().stream())
            .map(info -> new TopicPartition(topic, info.partition()))
            .collect(Collectors.toSet());
      } catch (ExecutionException e) {
        throw new KafkaException("cannot list the partitions of " + topic, e);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }

  @Override
  public SourceReader<Input, S> createReader(SourceReaderContext context) {
    return new SampleReader<>(kafka, properties, splits, context, new SampleFetcher.Mail());
  }

  @Override
  public Boundedness getBoundedness() {
    return source.getBoundedness();
  }

  @Override
  public SplitEnumerator<S, E> createEnumerator(SplitEnumeratorContext<S> context)
      throws Exception {
    return source.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<S, E> restoreEnumerator(SplitEnumeratorContext<S> context, E state)
      throws Exception {
    return source.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<S> getSplitSerializer() {
    return new SplitSerializer<>(source.getSplitSerializer(), splits);
  }

  @Override
  public SimpleVersionedSerializer<E> getEnumeratorCheckpointSerializer() {
    return source.getEnumeratorCheckpointSerializer();
  }

  @Override
  public TypeInformation<Input> getProducedType() {
    return Format.INPUT.typeInformation();
  }
}
