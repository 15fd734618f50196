package dozewatch.detection.signal;

/**
 * Takes spikes and zeros for lost packets out of one channel's raw samples, and finds heartbeats.
 * It works within the resampler's look-ahead, so it delays nothing. A sound signal is left bit for
 * bit.
 */
final class Mender {
  /** The signal is looked at in steps of this, as means of two steps, which hold no 50 Hz hum. */
  private static final double STEP_S = 0.01;

  /** A spike stands above both points this many steps from it. A blink is four times as wide. */
  private static final int FLANK_STEPS = 4;

  /** One more than a hop, so that rounding loses no spike between two looks. */
  private static final int OLDEST_STEP = FLANK_STEPS + 11;

  /** What came before a spike is judged over about one cycle of alpha. */
  private static final int CALM_STEPS = 8;

  /** Alpha and both mains frequencies repeat after this long. */
  private static final double CYCLE_S = 0.1;

  /** No signal jumps by this many of its usual steps from one sample to the next. */
  private static final float JUMP_STEPS = 8;

  private static final float ZERO_JUMP_UV = 50;

  final SpikeRhythm rhythm = new SpikeRhythm();

  /** In 256ths. */
  private final int stepSamples;

  private final int box;
  private final int gap;
  private final int lag;

  Mender(double rateHz) {
    stepSamples = (int) Math.round(256 * STEP_S * rateHz);
    lag = (int) Math.round(CYCLE_S * rateHz);
    box = (int) Math.round(2 * STEP_S * rateHz);
    gap = box % 5 == 0 ? box / 5 : 0;
  }

  /**
   * Call once for each hop, with the newest sample before {@code end}. Returns where in {@code raw}
   * a heartbeat peaks, or NaN.
   */
  double apply(float[] raw, int end) {
    rhythm.onHop();
    removeGlitches(raw, end);
    float[] means = new float[OLDEST_STEP + FLANK_STEPS + 1];
    for (int step = 0; step < means.length; step++) {
      means[step] = roughMean(raw, start(end, step));
    }
    float leastUv = rhythm.leastUv();
    int peak = 0;
    float heightUv = 0;
    float most = 0;
    for (int step = FLANK_STEPS; step <= OLDEST_STEP; step++) {
      float before = means[step] - means[step + FLANK_STEPS];
      float after = means[step] - means[step - FLANK_STEPS];
      if (Math.abs(before + after) < 2 * leastUv) {
        continue;
      }
      float lesser = Math.abs(before) < Math.abs(after) ? before : after;
      float weight = rhythm.weight(lesser);
      if (before * after > 0 && weight > most) {
        most = weight;
        peak = step;
        heightUv = lesser;
      }
    }
    // The newest one may still be growing, and the next look has all of it.
    if (peak <= FLANK_STEPS
        || Math.abs(heightUv) < leastUv
        || !rhythm.isSpike(heightUv, rangeBefore(raw, end, peak), peak)) {
      return Double.NaN;
    } else if (rhythm.isHeartSized(heightUv)) {
      return centre(raw, start(end, peak), Math.signum(heightUv));
    }
    replace(raw, start(end, peak + FLANK_STEPS) + box, start(end, peak - FLANK_STEPS));
    return Double.NaN;
  }

  /** To a fraction of a sample, by a parabola through the highest mean and its neighbours. */
  private double centre(float[] raw, int near, float sign) {
    int reach = box / 2;
    int best = near;
    for (int from = near - reach; from <= near + reach; from++) {
      best = sign * mean(raw, from) > sign * mean(raw, best) ? from : best;
    }
    float before = mean(raw, best - reach) - mean(raw, best);
    float after = mean(raw, best + reach) - mean(raw, best);
    double shift = before + after == 0 ? 0 : (before - after) / (before + after) / 2;
    return best + (box - 1) / 2.0 + reach * Math.max(-1, Math.min(1, shift));
  }

  /** Those of a sample or two hardly show in the means, but do by their jump. */
  private void removeGlitches(float[] raw, int end) {
    float leastUv = SpikeRhythm.TALL_UV;
    int to = end - box;
    for (int i = nextJump(raw, Math.max(1, to - lag - 1), to, leastUv);
        i < to;
        i = nextJump(raw, i + 1, to, leastUv)) {
      float jumpUv = Math.abs(raw[i] - raw[i - 1]);
      leastUv = Math.max(leastUv, leastJumpUv(raw, i));
      for (int back = i + 1; jumpUv >= leastUv && back <= i + box; back++) {
        if (Math.abs(raw[back] - raw[i - 1]) < jumpUv / 3) {
          replace(raw, i, back);
          break;
        }
      }
    }
  }

  private static int nextJump(float[] raw, int from, int to, float leastUv) {
    for (int i = from; i < to; i++) {
      if (Math.abs(raw[i] - raw[i - 1]) >= leastUv) {
        return i;
      }
    }
    return to;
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

  private float rangeBefore(float[] raw, int end, int peak) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int step = peak + FLANK_STEPS; step <= peak + FLANK_STEPS + CALM_STEPS; step++) {
      float mean = mean(raw, start(end, step));
      low = Math.min(low, mean);
      high = Math.max(high, mean);
    }
    return high - low;
  }

  private int start(int end, int step) {
    return Math.max(0, end - box - ((step * stepSamples + 128) >> 8));
  }

  /**
   * Of five samples spread over the span. It is taken all the time, and high rates have many more.
   */
  private float roughMean(float[] raw, int from) {
    return gap > 0
        ? (raw[from]
                + raw[from + gap]
                + raw[from + 2 * gap]
                + raw[from + 3 * gap]
                + raw[from + 4 * gap])
            * 0.2f
        : mean(raw, from);
  }

  private float mean(float[] raw, int from) {
    float sum = 0;
    for (int i = from; i < from + box; i++) {
      sum += raw[i];
    }
    return sum / box;
  }

  /** Fills what the spike has spoilt with the cycle before, tilted to fit. */
  private void replace(float[] raw, int from, int to) {
    if (from <= lag || to <= from) {
      return;
    }
    float[] off = new float[to - from];
    float most = 0;
    for (int i = from; i < to; i++) {
      off[i - from] = Math.abs(raw[i] - filling(raw, i, from, to));
      most = Math.max(most, off[i - from]);
    }
    if (Math.abs(raw[to] - raw[to - lag] - raw[from - 1] + raw[from - 1 - lag]) > most / 2) {
      return; // An end lies on a spike itself.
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
  }

  private float filling(float[] raw, int at, int from, int to) {
    float before = raw[from - 1] - raw[from - 1 - lag];
    float after = raw[to] - raw[to - lag];
    return raw[at - lag] + before + (after - before) * (at - from + 1) / (to - from + 1);
  }
}
