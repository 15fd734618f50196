package dozewatch.job.state;

import dozewatch.detection.Session;
import dozewatch.detection.Stored;
import dozewatch.schemas.WireCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka record as it came. It crosses the network whole, because some faults show only beside the
 * subject's state and a dead letter needs the original bytes.
 *
 * @param subject read from the front of the value; empty when that is impossible
 */
public record Envelope(
    String subject,
    int partition,
    long offset,
    long timestampMs,
    byte @Nullable [] key,
    byte @Nullable [] value)
    implements Input {

  /** Addressed by the subject in a value, since a producer's key may be missing or wrong. */
  public static Envelope of(ConsumerRecord<byte[], byte[]> record, byte @Nullable [] value) {
    return new Envelope(
        subjectOf(value),
        record.partition(),
        record.offset(),
        record.timestamp(),
        record.key(),
        value);
  }

  Envelope addressedBy(byte[] plain) {
    return new Envelope(subjectOf(plain), partition, offset, timestampMs, key, value);
  }

  private static String subjectOf(byte @Nullable [] value) {
    String subject = value == null ? "" : WireCodec.peekSubject(value);
    return subject.length() <= Session.MAX_NAME_LENGTH ? subject : "";
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(subject);
    out.writeInt(partition);
    out.writeLong(offset);
    out.writeLong(timestampMs);
    Stored.writeBytes(out, key);
    Stored.writeBytes(out, value);
  }

  static Envelope readFrom(DataInput in) throws IOException {
    return new Envelope(
        in.readUTF(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        Stored.readBytesOrNull(in),
        Stored.readBytesOrNull(in));
  }
}
