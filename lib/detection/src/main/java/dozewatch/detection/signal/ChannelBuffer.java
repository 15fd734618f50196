package dozewatch.detection.signal;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;
import static dozewatch.detection.signal.Strip.WINDOW_SAMPLES;

import dozewatch.detection.Stored;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One channel's raw samples that the resampler still needs, and its last window at 100 Hz. */
final class ChannelBuffer {
  /** Ten volts. Nothing larger is a measurement, and it could overflow the models. */
  private static final float LIMIT_UV = 1e7f;

  final BeatShape beat = new BeatShape();
  private final Resampler resampler;
  private final @Nullable Mender mender;
  private final HopQuality judge;
  private final float[] raw;
  private final float[] window = new float[WINDOW_SAMPLES];
  private long rawStart;
  private int filled;

  /** Samples added, and of those missing, since the last hop. */
  private int fresh;

  private int missing;

  /** Of the missing ones, those that were written as zeros. */
  private int zeros;

  /**
   * @param mender without it nothing is mended, as for an ECG
   */
  ChannelBuffer(Resampler resampler, HopQuality judge, @Nullable Mender mender) {
    this.mender = mender;
    this.resampler = resampler;
    this.judge = judge;
    raw = new float[4 * resampler.halfWidth() + 4];
  }

  /** Starts at raw index {@code sample}, as if the signal had been {@code value} before. */
  void start(long sample, float value) {
    float held = Math.abs(value) <= LIMIT_UV ? value : 0;
    filled = resampler.halfWidth();
    rawStart = sample - filled;
    countAfresh();
    Arrays.fill(raw, 0, filled, held);
    Arrays.fill(window, held);
    beat.forget();
  }

  /** A missing sample takes the value of the one before it. */
  void add(float[] samples, int from, int count) {
    System.arraycopy(samples, from, raw, filled, count);
    for (int i = filled; i < filled + count; i++) {
      if (!(Math.abs(raw[i]) <= LIMIT_UV)) {
        raw[i] = raw[i - 1];
        missing++;
      } else if (raw[i] == 0 && mender != null && mender.isFilling(raw, i)) {
        raw[i] = raw[i - 1];
        missing++;
        zeros++;
      }
    }
    filled += count;
    fresh += count;
  }

  private void countAfresh() {
    fresh = 0;
    missing = 0;
    zeros = 0;
  }

  /** Repeats the last sample, to let the resampler finish. */
  void hold(int count) {
    Arrays.fill(raw, filled, filled + count, raw[filled - 1]);
    filled += count;
    countAfresh();
  }

  /** Before each slide. Returns where among the session's raw samples a heartbeat peaks, or NaN. */
  double mend() {
    return mender == null ? Double.NaN : rawStart + mender.apply(raw, filled);
  }

  float recentSpikes() {
    return mender == null ? 0 : mender.rhythm.recent();
  }

  /** Slides the window on to {@code hop}, whose raw samples must all be here. */
  Quality slide(long hop) {
    int kept = WINDOW_SAMPLES - HOP_SAMPLES;
    System.arraycopy(window, HOP_SAMPLES, window, 0, kept);
    resampler.hop((hop - 1) * HOP_SAMPLES, raw, rawStart, window, kept);
    beat.subtract(window, kept);
    Quality quality = judge.of(raw, filled - fresh, filled, missing, window);
    if (quality == Quality.MISSING && zeros == missing) {
      quality = Quality.FLAT; // What was sent: a lead that is off reads 0 too.
    }
    int spent = (int) (resampler.inputStart(hop * HOP_SAMPLES) - rawStart);
    System.arraycopy(raw, spent, raw, 0, filled - spent);
    rawStart += spent;
    filled -= spent;
    countAfresh();
    return quality;
  }

  float[] window() {
    return window;
  }

  float humUv() {
    return resampler.hum().of(raw, filled);
  }

  /** Apart, since earlier formats and other users of a buffer have none. */
  void storeMending(Stored stored) {
    zeros = stored.of(zeros);
    beat.store(stored);
    Objects.requireNonNull(mender).rhythm.store(stored);
  }

  void store(Stored stored) {
    rawStart = stored.of(rawStart);
    filled = stored.inPlace(raw, filled);
    stored.inPlace(window);
    fresh = stored.of(fresh);
    missing = stored.of(missing);
  }
}
