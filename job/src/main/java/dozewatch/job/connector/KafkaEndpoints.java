package dozewatch.job.connector;

import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

import dozewatch.detection.BadInputException;
import dozewatch.job.operator.UnframingOperator;
import dozewatch.job.state.Input;
import dozewatch.job.state.Outgoing;
import dozewatch.job.topology.Endpoints;
import dozewatch.kafka.Frames;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.LostHeader;
import dozewatch.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Properties;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaSinkBuilder;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The job's source and sinks in production. */
public record KafkaEndpoints(KafkaAccess kafka, Registered registered) implements Endpoints {
  /** The most that a broker allows by default; Flink's own default of an hour is refused. */
  private static final String TRANSACTION_TIMEOUT_MS = "900000";

  /** Refuses what Kafka's clients would refuse inside the job, where it would restart for ever. */
  public KafkaEndpoints {
    Properties reading = kafka.consumerProperties();
    reading.put(ConsumerConfig.GROUP_ID_CONFIG, kafka.jobGroup());
    Properties writing = kafka.producerProperties();
    writing.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, kafka.topic(Topic.EPISODES));
    try {
      new ConsumerConfig(reading);
      new ProducerConfig(writing);
    } catch (KafkaException e) {
      String reason = kafka.reason(e);
      String hint =
          reason.contains("idempoten")
              ? " Episodes are written in transactions: leave out acks, retries and"
                  + " enable.idempotence."
              : "";
      throw new BadInputException("--kafka-config: " + reason + "." + hint);
    }
  }

  public KafkaEndpoints(KafkaAccess kafka) {
    this(kafka, Registered.NOTHING);
  }

  @Override
  public UnframingOperator unframing() {
    return new UnframingOperator(kafka.schemaRegistry(), registered.sampleSchemas());
  }

  @Override
  public String samplesTopic() {
    return kafka.topic(Topic.SAMPLES);
  }

  @Override
  public Source<Input, ?, ?> samples() {
    return SampleSource.of(kafka);
  }

  /** Flink's own source, for a job with watermarks of its own, which ours would run ahead of. */
  public Source<Input, ?, ?> samplesWithoutClock() {
    return SampleSource.of(kafka).source();
  }

  @Override
  public boolean mayWrite(Topic topic) {
    return kafka.uses(topic);
  }

  @Override
  public Duration transactionTimeout() {
    String ms = kafka.settings().getOrDefault(TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MS);
    return Duration.ofMillis(Long.parseLong(ms.strip()));
  }

  @Override
  public Sink<Outgoing> sink(Topic topic) {
    Properties properties = kafka.producerProperties();
    KafkaSinkBuilder<Outgoing> sink =
        KafkaSink.<Outgoing>builder()
            .setRecordSerializer(
                KafkaRecordSerializationSchema.<Outgoing>builder()
                    .setTopic(kafka.topic(topic))
                    .setKeySerializationSchema(new Key())
                    .setValueSerializationSchema(new Value(registered.ids().get(topic)))
                    .setHeaderProvider(KafkaEndpoints::headers)
                    .build());
    if (topic == Topic.EPISODES) {
      properties.putIfAbsent(TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MS);
      // A checkpoint waits while a transaction is opened, and the first try may be refused.
      properties.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "10");
      sink.setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
          .setTransactionalIdPrefix(kafka.topic(topic))
          .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING);
    } else {
      // A transaction would hold an alert back until the next checkpoint.
      properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, topic == Topic.ALERTS ? "0" : "100");
      sink.setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE);
    }
    KafkaSink<Outgoing> built = sink.setKafkaProducerConfig(properties).build();
    return topic == Topic.EPISODES ? new EpisodeSink<>(built, kafka) : built;
  }

  private static Headers headers(Outgoing outgoing) {
    var headers = new RecordHeaders();
    if (outgoing.isLost()) {
      LostHeader.addTo(headers);
    }
    return headers;
  }

  // Classes, because Flink cannot see a lambda's types.
  private record Key() implements SerializationSchema<Outgoing> {
    @Override
    public byte[] serialize(Outgoing outgoing) {
      return outgoing.subject().getBytes(StandardCharsets.UTF_8);
    }
  }

  private record Value(@Nullable Integer schemaId) implements SerializationSchema<Outgoing> {
    @Override
    public byte[] serialize(Outgoing outgoing) {
      return schemaId == null ? outgoing.value() : Frames.frame(schemaId, outgoing.value());
    }
  }
}
