package dozewatch.detection.signal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Takes spikes, heartbeats and zeros for lost packets out of one channel's raw samples. It works
 * within the resampler's look-ahead, so it delays nothing. A signal without them is left bit for
 * bit.
 */
final class Mender {
  /** The signal is looked at in steps of this, as means of two steps, which hold no 50 Hz hum. */
  private static final double STEP_S = 0.01;

  /** A spike stands above both points this many steps from it. A blink is four times as wide. */
  private static final int FLANK_STEPS = 4;

  /** One more than a hop, so that rounding loses no spike between two looks. */
  private static final int OLDEST_STEP = FLANK_STEPS + 11;

  /** Where the hop's first output lies: a hop and the look-ahead before the newest sample. */
  private static final int NEXT_OUTPUT_STEP = 18;

  /** What came before a spike is judged over about one cycle of alpha. */
  private static final int CALM_STEPS = 8;

  /** Alpha and both mains frequencies repeat after this long. */
  private static final double CYCLE_S = 0.1;

  /** Heights are of the means. This one is removed whenever it comes. */
  private static final float TALL_UV = 400;

  /** This one only once it keeps coming, since a muscle makes one now and then. */
  private static final float SMALL_UV = 120;

  /** A plain spike is this many times the range of what came before. */
  private static final float PLAIN = 2.5f;

  /** For one that is like the recurring ones. A wave of alpha has 1 at most, and a blink 0.5. */
  private static final float LIKELY = 1.4f;

  /** No signal jumps by this many of its usual steps from one sample to the next. */
  private static final float JUMP_STEPS = 8;

  private static final float ZERO_JUMP_UV = 50;

  private static final float RECURRING = 4.5f;

  private static final float GONE = 0.1f;

  /** Per hop: ten seconds. */
  private static final float MEMORY = 0.99f;

  private final double rateHz;
  private final int box;
  private final int lag;
  private final BeatShape beat = new BeatShape();

  /** How many plain spikes came lately, and their height. */
  private float recent;

  private float usualUv;

  Mender(double rateHz) {
    this.rateHz = rateHz;
    lag = (int) Math.round(CYCLE_S * rateHz);
    box = (int) Math.round(2 * STEP_S * rateHz);
  }

  /** Call once for each hop, with the newest sample before {@code end}. */
  void apply(float[] raw, int end) {
    recent *= MEMORY;
    if (recent < GONE) {
      recent = 0;
      beat.forget();
    }
    removeGlitches(raw, end);
    float[] means = new float[OLDEST_STEP + FLANK_STEPS + 1];
    for (int step = 0; step < means.length; step++) {
      means[step] = mean(raw, end, step);
    }
    int peak = 0;
    float heightUv = 0;
    for (int step = FLANK_STEPS; step <= OLDEST_STEP; step++) {
      float before = means[step] - means[step + FLANK_STEPS];
      float after = means[step] - means[step - FLANK_STEPS];
      float lesser = Math.abs(before) < Math.abs(after) ? before : after;
      if (before * after > 0 && Math.abs(lesser) > Math.abs(heightUv)) {
        peak = step;
        heightUv = lesser;
      }
    }
    // The newest one may still be growing, and the next look has all of it.
    if (peak > FLANK_STEPS
        && Math.abs(heightUv) >= SMALL_UV / 2
        && isSpike(heightUv, rangeBefore(raw, end, peak))) {
      int from = start(end, peak + FLANK_STEPS) + box;
      int width = replace(raw, from, start(end, peak - FLANK_STEPS));
      if (width > box && recent >= RECURRING && usualUv < TALL_UV) {
        beat.expect(NEXT_OUTPUT_STEP - peak);
      }
    }
  }

  /** Call after the resampler has added the hop to the window, from {@code from} on. */
  void finish(float[] window, int from) {
    beat.subtract(window, from);
  }

  /** Those of a sample or two hardly show in the means, but do by their jump. */
  private void removeGlitches(float[] raw, int end) {
    float leastUv = TALL_UV;
    for (int i = Math.max(1, end - box - lag - 1); i < end - box; i++) {
      float jumpUv = Math.abs(raw[i] - raw[i - 1]);
      if (jumpUv < leastUv) {
        continue;
      }
      leastUv = Math.max(leastUv, leastJumpUv(raw, i));
      for (int back = i + 1; jumpUv >= leastUv && back <= i + box; back++) {
        if (Math.abs(raw[back] - raw[i - 1]) < jumpUv / 3) {
          replace(raw, i, back);
          break;
        }
      }
    }
  }

  /** Whether a sample of exactly 0 is what a recorder wrote for a lost packet. */
  boolean isFilling(float[] raw, int at) {
    float jumpUv = Math.abs(raw[at - 1]);
    // After a sample that was held, the filling goes on.
    return jumpUv >= ZERO_JUMP_UV && (raw[at - 1] == raw[at - 2] || jumpUv > leastJumpUv(raw, at));
  }

  private float leastJumpUv(float[] raw, int at) {
    int steps = Math.min(at - 1, lag);
    float travelUv = 0;
    for (int i = at - steps; i < at; i++) {
      travelUv += Math.abs(raw[i] - raw[i - 1]);
    }
    return JUMP_STEPS * travelUv / Math.max(1, steps);
  }

  private boolean isSpike(float heightUv, float rangeUv) {
    float size = Math.abs(heightUv);
    boolean isPlain = size >= SMALL_UV && size > PLAIN * rangeUv;
    if (isPlain) {
      recent++;
      usualUv += (size - usualUv) / Math.min(recent, 4);
    }
    return (isPlain && size >= TALL_UV)
        || (recent >= RECURRING && size > usualUv / 2 && size > LIKELY * rangeUv);
  }

  private float rangeBefore(float[] raw, int end, int peak) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int step = peak + FLANK_STEPS; step <= peak + FLANK_STEPS + CALM_STEPS; step++) {
      float mean = mean(raw, end, step);
      low = Math.min(low, mean);
      high = Math.max(high, mean);
    }
    return high - low;
  }

  private int start(int end, int step) {
    return Math.max(0, end - box - (int) (step * STEP_S * rateHz + 0.5));
  }

  private float mean(float[] raw, int end, int step) {
    int from = start(end, step);
    float sum = 0;
    for (int i = from; i < from + box; i++) {
      sum += raw[i];
    }
    return sum / box;
  }

  /**
   * Fills what the spike has spoilt with the cycle before, tilted to fit. Returns how much that is.
   */
  private int replace(float[] raw, int from, int to) {
    if (from <= lag || to <= from) {
      return 0;
    }
    float[] off = new float[to - from];
    float most = 0;
    for (int i = from; i < to; i++) {
      off[i - from] = Math.abs(raw[i] - filling(raw, i, from, to));
      most = Math.max(most, off[i - from]);
    }
    if (Math.abs(raw[to] - raw[to - lag] - raw[from - 1] + raw[from - 1 - lag]) > most / 2) {
      return 0; // An end lies on a spike itself.
    }
    int first = from;
    int last = to;
    while (off[first - from] < most / 10) {
      first++;
    }
    while (off[last - 1 - from] < most / 10) {
      last--;
    }
    for (int i = first; i < last; i++) {
      raw[i] = filling(raw, i, first, last);
    }
    return last - first;
  }

  private float filling(float[] raw, int at, int from, int to) {
    float before = raw[from - 1] - raw[from - 1 - lag];
    float after = raw[to] - raw[to - lag];
    return raw[at - lag] + before + (after - before) * (at - from + 1) / (to - from + 1);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeFloat(recent);
    out.writeFloat(usualUv);
    beat.writeTo(out);
  }

  void readFrom(DataInput in) throws IOException {
    recent = in.readFloat();
    usualUv = in.readFloat();
    beat.readFrom(in);
  }
}
