package dozewatch.job.state;

import dozewatch.detection.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * An encoded result on its way to a sink.
 *
 * @param isLost whether it tells of the end of a session that was given up
 */
public record Outgoing(String subject, boolean isLost, byte[] value) {
  public Outgoing(String subject, byte[] value) {
    this(subject, false, value);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(subject);
    out.writeBoolean(isLost);
    Stored.writeBytes(out, value);
  }

  static Outgoing readFrom(DataInput in) throws IOException {
    return new Outgoing(in.readUTF(), in.readBoolean(), Stored.readBytes(in));
  }
}
