package dozewatch.detection;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Consecutive raw samples in microvolts, NaN where missing.
 *
 * @param others the cab's channels, and those of level estimators by the name that they asked for
 * @param last whether the session ends with this chunk
 */
public record Chunk(
    Session session,
    long firstSample,
    float[] veog,
    float[] eeg,
    Map<String, float[]> others,
    boolean last) {

  public Chunk(Session session, long firstSample, float[] veog, float[] eeg, boolean last) {
    this(session, firstSample, veog, eeg, Map.of(), last);
  }

  public static Chunk empty(Session session, long firstSample, boolean last) {
    return new Chunk(session, firstSample, new float[0], new float[0], last);
  }

  public int length() {
    return veog.length;
  }

  public long endSample() {
    return firstSample + length();
  }

  /** "VEOG" and "O2" are whichever channels detection uses. */
  public Optional<float[]> channel(String name) {
    return ChannelRole.named(name)
        .map(role -> role == ChannelRole.VEOG ? veog : eeg)
        .or(() -> Optional.ofNullable(others.get(name)));
  }

  public Chunk with(Map<String, float[]> otherChannels) {
    return new Chunk(session, firstSample, veog, eeg, otherChannels, last);
  }

  public Chunk in(Session other) {
    return new Chunk(other, firstSample, veog, eeg, others, last);
  }

  /** The part of this chunk from {@code sample} on. */
  public Chunk from(long sample) {
    if (sample <= firstSample) {
      return this;
    }
    int skip = (int) Math.min(length(), sample - firstSample);
    Map<String, float[]> rest = new LinkedHashMap<>();
    others.forEach((name, samples) -> rest.put(name, after(skip, samples)));
    return new Chunk(session, firstSample + skip, after(skip, veog), after(skip, eeg), rest, last);
  }

  private static float[] after(int skip, float[] samples) {
    return Arrays.copyOfRange(samples, skip, samples.length);
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    out.writeLong(firstSample);
    Floats.write(out, veog);
    Floats.write(out, eeg);
    out.writeInt(others.size());
    for (Map.Entry<String, float[]> other : others.entrySet()) {
      out.writeUTF(other.getKey());
      Floats.write(out, other.getValue());
    }
    out.writeBoolean(last);
  }

  public static Chunk readFrom(DataInput in) throws IOException {
    return new Chunk(
        Session.readFrom(in),
        in.readLong(),
        Floats.read(in),
        Floats.read(in),
        readOthers(in),
        in.readBoolean());
  }

  private static Map<String, float[]> readOthers(DataInput in) throws IOException {
    Map<String, float[]> others = new LinkedHashMap<>();
    for (int i = in.readInt(); i > 0; i--) {
      others.put(in.readUTF(), Floats.read(in));
    }
    return others;
  }
}
