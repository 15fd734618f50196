package dozewatch.detection;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/**
 * One continuous recording of one driver. It has its own event time: sample index over rate.
 *
 * @param startMs when sample 0 was taken, by the recorder's clock, which may be wrong
 * @param replay recorded or simulated, as opposed to live
 */
public record Session(String subject, String name, long startMs, double rateHz, boolean replay) {
  public static final double MIN_RATE_HZ = 100;
  public static final double MAX_RATE_HZ = 4096;
  public static final int MAX_NAME_LENGTH = 256;

  public static boolean supportsRate(double rateHz) {
    return rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ;
  }

  /** Tells a subject's sessions apart. A drive that starts again has a new start. */
  public String key() {
    return startMs + "/" + name;
  }

  public Instant utc(double seconds) {
    return Instant.ofEpochMilli(startMs + Math.round(seconds * 1000));
  }

  public Session forSubject(String other) {
    return new Session(other, name, startMs, rateHz, replay);
  }

  public Session startingAt(long otherMs) {
    return new Session(subject, name, otherMs, rateHz, replay);
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(subject);
    out.writeUTF(name);
    out.writeLong(startMs);
    out.writeDouble(rateHz);
    out.writeBoolean(replay);
  }

  public static Session readFrom(DataInput in) throws IOException {
    return new Session(
        in.readUTF(), in.readUTF(), in.readLong(), in.readDouble(), in.readBoolean());
  }
}
