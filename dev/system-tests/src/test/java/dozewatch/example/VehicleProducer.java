package dozewatch.example;

import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Samples;
import dozewatch.schemas.WireCodec;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

public final class VehicleProducer implements AutoCloseable {
  private final KafkaProducer<String, byte[]> producer;
  private final Instant start = Instant.now();
  private final String driver;
  private final double rateHz;
  private long nextSample;

  public VehicleProducer(String servers, String driver, double rateHz) {
    Map<String, Object> config =
        Map.of("bootstrap.servers", servers, "max.in.flight.requests.per.connection", 1);
    this.producer = new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
    this.driver = driver;
    this.rateHz = rateHz;
  }

  /** Call about every 100 ms, with microvolts. */
  public Future<?> send(float[] veog, float[] o2, boolean last) {
    SampleChunk chunk =
        SampleChunk.newBuilder()
            .setSubject(driver)
            .setSession("drive-" + start)
            .setSessionStart(start)
            .setRateHz(rateHz)
            .setFirstSample(nextSample)
            .setChannels(List.of(Samples.channel("VEOG", veog), Samples.channel("O2", o2)))
            .setEndOfSession(last)
            .build();
    nextSample += veog.length;
    byte[] value = WireCodec.SAMPLES.encode(chunk);
    return producer.send(new ProducerRecord<>("dozewatch.samples", driver, value));
  }

  @Override
  public void close() {
    producer.close();
  }
}
