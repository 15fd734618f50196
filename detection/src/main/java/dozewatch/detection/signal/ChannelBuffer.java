package dozewatch.detection.signal;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;
import static dozewatch.detection.signal.Strip.WINDOW_SAMPLES;

import dozewatch.detection.Floats;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** One channel's raw samples that the resampler still needs, and its last window at 100 Hz. */
final class ChannelBuffer {
  /** Ten volts. Nothing larger is a measurement, and it could overflow the models. */
  private static final float LIMIT_UV = 1e7f;

  private final Resampler resampler;
  private final HopQuality judge;
  private final float[] raw;
  private final float[] window = new float[WINDOW_SAMPLES];
  private long rawStart;
  private int filled;

  /** Samples added, and of those missing, since the last hop. */
  private int fresh;

  private int missing;

  ChannelBuffer(Resampler resampler, HopQuality judge) {
    this.resampler = resampler;
    this.judge = judge;
    raw = new float[4 * resampler.halfWidth() + 4];
  }

  /** Starts at raw index {@code sample}, as if the signal had been {@code value} before. */
  void start(long sample, float value) {
    float held = Math.abs(value) <= LIMIT_UV ? value : 0;
    filled = resampler.halfWidth();
    rawStart = sample - filled;
    fresh = 0;
    missing = 0;
    Arrays.fill(raw, 0, filled, held);
    Arrays.fill(window, held);
  }

  /** A missing sample takes the value of the one before it. */
  void add(float[] samples, int from, int count) {
    System.arraycopy(samples, from, raw, filled, count);
    for (int i = filled; i < filled + count; i++) {
      if (!(Math.abs(raw[i]) <= LIMIT_UV)) {
        raw[i] = raw[i - 1];
        missing++;
      }
    }
    filled += count;
    fresh += count;
  }

  /** Repeats the last sample, to let the resampler finish. */
  void hold(int count) {
    Arrays.fill(raw, filled, filled + count, raw[filled - 1]);
    filled += count;
    fresh = 0;
    missing = 0;
  }

  /** Slides the window on to {@code hop}, whose raw samples must all be here. */
  Quality slide(long hop) {
    int kept = WINDOW_SAMPLES - HOP_SAMPLES;
    System.arraycopy(window, HOP_SAMPLES, window, 0, kept);
    resampler.hop((hop - 1) * HOP_SAMPLES, raw, rawStart, window, kept);
    Quality quality = judge.of(raw, filled - fresh, filled, missing, window);
    int spent = (int) (resampler.inputStart(hop * HOP_SAMPLES) - rawStart);
    System.arraycopy(raw, spent, raw, 0, filled - spent);
    rawStart += spent;
    filled -= spent;
    fresh = 0;
    missing = 0;
    return quality;
  }

  float[] window() {
    return window;
  }

  float humUv() {
    return resampler.hum().of(raw, filled);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeLong(rawStart);
    Floats.write(out, raw, filled);
    Floats.write(out, window);
    out.writeInt(fresh);
    out.writeInt(missing);
  }

  void readFrom(DataInput in) throws IOException {
    rawStart = in.readLong();
    filled = Floats.readInto(in, raw);
    Floats.readInto(in, window);
    fresh = in.readInt();
    missing = in.readInt();
  }
}
