package dozewatch.kafka;

import dozewatch.detection.Chunk;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends chunks to the samples topic. A chunk that Kafka refuses fails a later call. */
public final class SamplePublisher implements AutoCloseable {
  private final KafkaProducer<String, byte[]> producer;
  private final String topic;
  private final Optional<Integer> schemaId;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  public SamplePublisher(KafkaAccess kafka) {
    topic = kafka.topic(Topic.SAMPLES);
    schemaId =
        kafka.schemaRegistry().stream()
            .flatMap(registry -> registry.sampleSchemas(topic).entrySet().stream())
            .filter(schema -> WriterSchema.parse(schema.getValue()).isOurs())
            .map(Map.Entry::getKey)
            .findFirst();
    Properties properties = kafka.producerProperties();
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024);
    producer = new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback reports instead.
  public void publish(Chunk chunk) {
    throwIfFailed();
    byte[] plain = WireCodec.SAMPLES.encode(Records.of(chunk));
    byte[] value = schemaId.map(id -> Frames.frame(id, plain)).orElse(plain);
    producer.send(
        new ProducerRecord<>(topic, chunk.session().subject(), value),
        (metadata, exception) -> {
          if (exception != null) {
            failure.compareAndSet(null, exception);
          }
        });
  }

  private void throwIfFailed() {
    Exception cause = failure.getAndSet(null);
    if (cause != null) {
      throw new KafkaException("could not publish to " + topic + ": " + cause.getMessage(), cause);
    }
  }

  @Override
  public void close() {
    producer.close();
    throwIfFailed();
  }
}
