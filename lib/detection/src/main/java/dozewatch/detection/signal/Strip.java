package dozewatch.detection.signal;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Session;
import dozewatch.detection.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * The sliding windows of consecutive hops, stored once since they overlap. The windows of hop
 * {@code k} end at {@code k / 10} session seconds.
 *
 * @param cabBits of each hop's {@link CabInput}
 * @param then what happened to the signal after the last hop
 * @param lastSampleS the time of the last raw sample before {@code then}
 * @param carried samples for the level estimators, which must follow the findings that came of them
 */
public record Strip(
    Session session,
    long firstHop,
    ChannelWindows veog,
    ChannelWindows eeg,
    byte[] cabBits,
    Sequel then,
    double lastSampleS,
    Optional<Chunk> carried) {
  public static final int HOPS_PER_SECOND = 10;
  public static final int HOP_SAMPLES = Resampler.RATE_HZ / HOPS_PER_SECOND;

  /** The longest window that a hop offers. */
  public static final int WINDOW_SAMPLES = 2 * Resampler.RATE_HZ;

  /** The first hop of a stretch comes once the method's longest window, 1.5 s, is full. */
  public static final int FULL_WINDOW_SAMPLES = 150;

  public static final int WARM_UP_HOPS = FULL_WINDOW_SAMPLES / HOP_SAMPLES;

  /** Stored by ordinal: add new ones at the end. */
  public enum Sequel {
    CONTINUES,
    /** Samples are missing for too long to bridge. */
    GAP,
    /** Nothing is arriving, but it still may. */
    SILENCE,
    /** Nothing has arrived for so long that the session is given up. */
    ABANDONED,
    END
  }

  /** One channel at 100 Hz, and the quality and the mains hum of each hop. */
  public record ChannelWindows(float[] samples, float[] humUv, byte[] qualities) {
    static final ChannelWindows EMPTY = new ChannelWindows(new float[0], new float[0], new byte[0]);

    /** Where in {@link #samples} the windows of this strip's {@code hop}-th hop end, exclusive. */
    public int end(int hop) {
      return WINDOW_SAMPLES + hop * HOP_SAMPLES;
    }

    /** The samples that a hop adds. */
    public float[] newest(int hop) {
      return Arrays.copyOfRange(samples, end(hop) - HOP_SAMPLES, end(hop));
    }

    public Quality quality(int hop) {
      return Quality.of(qualities[hop]);
    }

    void writeTo(DataOutput out) throws IOException {
      Floats.write(out, samples);
      Floats.write(out, humUv);
      Stored.writeBytes(out, qualities);
    }

    static ChannelWindows readFrom(DataInput in) throws IOException {
      return new ChannelWindows(Floats.read(in), Floats.read(in), Stored.readBytes(in));
    }
  }

  /** A strip with no windows, that only carries news or samples. */
  static Strip empty(Session session, long hop, Sequel then, double atS, Optional<Chunk> carried) {
    return new Strip(
        session, hop, ChannelWindows.EMPTY, ChannelWindows.EMPTY, new byte[0], then, atS, carried);
  }

  public static Strip carrying(Chunk chunk) {
    return empty(chunk.session(), 0, Sequel.CONTINUES, 0, Optional.of(chunk));
  }

  public int hops() {
    return veog.qualities.length;
  }

  public CabInput cab(int hop) {
    return new CabInput(cabBits[hop]);
  }

  /** Whether a status is sure to come of it: each whole second has one, and so has all news. */
  public boolean bringsStatus() {
    return then != Sequel.CONTINUES || Math.floorMod(-firstHop, HOPS_PER_SECOND) < hops();
  }

  public boolean endsSession() {
    return then == Sequel.END || then == Sequel.ABANDONED;
  }

  public static double seconds(long hop) {
    return (double) hop / HOPS_PER_SECOND;
  }

  /** To the nearest hop. */
  public static int hopsIn(double seconds) {
    return (int) Math.round(seconds * HOPS_PER_SECOND);
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    out.writeLong(firstHop);
    veog.writeTo(out);
    eeg.writeTo(out);
    Stored.writeBytes(out, cabBits);
    out.writeByte(then.ordinal());
    out.writeDouble(lastSampleS);
    out.writeBoolean(carried.isPresent());
    if (carried.isPresent()) {
      carried.get().writeTo(out);
    }
  }

  public static Strip readFrom(DataInput in) throws IOException {
    return new Strip(
        Session.readFrom(in),
        in.readLong(),
        ChannelWindows.readFrom(in),
        ChannelWindows.readFrom(in),
        Stored.readBytes(in),
        Sequel.values()[in.readByte()],
        in.readDouble(),
        in.readBoolean() ? Optional.of(Chunk.readFrom(in)) : Optional.empty());
  }
}
