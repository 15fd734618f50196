package dozewatch.job.state;

import dozewatch.detection.Stored;
import dozewatch.schemas.MalformedRecordException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A record in a schema registry's framing, with what it says in our own form.
 *
 * @param fault why it cannot be read; empty if it can
 */
public record Unframed(Envelope sent, byte[] plain, String fault) implements Input {
  private static final int MAX_FAULT_LENGTH = 1000;

  public static Unframed of(Envelope sent, byte[] plain) {
    return new Unframed(sent.addressedBy(plain), plain, "");
  }

  public static Unframed refused(Envelope sent, String fault) {
    return new Unframed(
        sent.addressedBy(new byte[0]),
        new byte[0],
        fault.substring(0, Math.min(fault.length(), MAX_FAULT_LENGTH)));
  }

  @Override
  public String subject() {
    return sent.subject();
  }

  public byte[] value() throws MalformedRecordException {
    if (!fault.isEmpty()) {
      throw new MalformedRecordException(fault);
    }
    return plain;
  }

  void writeTo(DataOutput out) throws IOException {
    sent.writeTo(out);
    Stored.writeBytes(out, plain);
    out.writeUTF(fault);
  }

  static Unframed readFrom(DataInput in) throws IOException {
    return new Unframed(Envelope.readFrom(in), Stored.readBytes(in), in.readUTF());
  }
}
