package dozewatch.system.harness;

import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes the job's results itself, for a desk test that needs them at a moment of its choosing. */
public final class Results implements AutoCloseable {
  public final KafkaAccess kafka;
  private final KafkaProducer<byte[], byte[]> producer;

  public Results(KafkaAccess kafka) {
    this.kafka = kafka;
    producer = new KafkaProducer<>(kafka.producerProperties());
  }

  /** A live drive that is 100 s old. */
  public Drive drive(String subject, String session) {
    return new Drive(subject, session, Instant.ofEpochMilli(System.currentTimeMillis() - 100_000));
  }

  public final class Drive {
    private final String subject;
    private final String session;
    private final Instant start;

    private Drive(String subject, String session, Instant start) {
      this.subject = subject;
      this.session = session;
      this.start = start;
    }

    public double nowS() {
      return (System.currentTimeMillis() - start.toEpochMilli()) / 1000.0;
    }

    public Drive status(DriverState state) throws Exception {
      var good = SignalQuality.GOOD;
      return send(
          Topic.STATUS,
          WireCodec.STATUS.encode(
              new StatusRecord(
                  subject, session, start, nowS(), start, state, good, good, false, false, 0.0, 0,
                  false)));
    }

    public Drive alert(AlertKind kind, double sd, double at) throws Exception {
      EndReason reason = kind == AlertKind.CLEARED ? EndReason.EYES_OPENED : null;
      String id = subject + session + sd;
      return send(
          Topic.ALERTS,
          WireCodec.ALERTS.encode(
              new AlertRecord(
                  id + kind, id, subject, session, start, kind, sd, at, start, reason, false)));
    }

    /** A whole doze, from its first alert to its episode. */
    public Drive doze(double sd, double ed) throws Exception {
      alert(AlertKind.EYES_CLOSED, sd, sd + 1.4).alert(AlertKind.CLEARED, sd, ed + 0.5);
      return send(
          Topic.EPISODES,
          WireCodec.EPISODES.encode(
              new EpisodeRecord(
                  subject + session + sd,
                  subject,
                  session,
                  start,
                  DozeType.Doze1,
                  sd,
                  sd,
                  ed,
                  ed,
                  start,
                  start,
                  start,
                  start,
                  0.9,
                  "v",
                  EndReason.EYES_OPENED,
                  false)));
    }

    private Drive send(Topic topic, byte[] value) throws Exception {
      producer
          .send(
              new ProducerRecord<>(
                  kafka.topic(topic), subject.getBytes(StandardCharsets.UTF_8), value))
          .get();
      return this;
    }
  }

  @Override
  public void close() {
    producer.close();
  }
}
