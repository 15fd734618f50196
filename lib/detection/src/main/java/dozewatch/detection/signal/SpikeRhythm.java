package dozewatch.detection.signal;

import dozewatch.detection.Stored;

/** Tells a spike from the signal's own peaks, by its height and by the spikes before it. */
final class SpikeRhythm {
  /** A peak this tall is a spike whenever it comes. */
  static final float TALL_UV = 400;

  /** This one only once it keeps coming, since a muscle makes one now and then. */
  private static final float SMALL_UV = 120;

  /** A plain spike is this many times the range of what came before. */
  private static final float PLAIN = 2.5f;

  /** Enough for one that comes when the next is due. A blink has a third. */
  private static final float LIKELY = 0.6f;

  private static final float OTHER_WAY = 0.7f;
  private static final int MAX_CHANGE_STEPS = 4;
  private static final int LONG_AGO_STEPS = 300;

  private static final float RECURRING = 4.5f;

  private static final float GONE = 0.1f;

  /** Per hop: ten seconds. */
  private static final float MEMORY = 0.99f;

  private float recent;
  private float usualUv;
  private int sinceSteps = LONG_AGO_STEPS;
  private int intervalSteps;

  void onHop() {
    recent = recent < GONE ? 0 : recent * MEMORY;
    sinceSteps = Math.min(sinceSteps + Strip.HOP_SAMPLES, LONG_AGO_STEPS);
  }

  /** How many plain spikes came lately. */
  float recent() {
    return recent;
  }

  float leastUv() {
    return recent < RECURRING ? SMALL_UV : SMALL_UV / 2;
  }

  /** Of two waves that are much alike, a heart's peak must always be the same one. */
  float weight(float heightUv) {
    return Math.abs(heightUv) * (heightUv * usualUv < 0 ? OTHER_WAY : 1);
  }

  boolean isHeartSized(float heightUv) {
    return Math.abs(heightUv) < TALL_UV && Math.abs(usualUv) < TALL_UV;
  }

  /**
   * @param rangeUv of the signal before it
   * @param step how many hundredths of a second ago it came
   */
  boolean isSpike(float heightUv, float rangeUv, int step) {
    float size = Math.abs(heightUv);
    int waitedSteps = sinceSteps - step;
    if (Math.abs(waitedSteps) <= 1) {
      return false; // The last look had it too.
    }
    boolean isPlain = size >= SMALL_UV && size > PLAIN * rangeUv;
    boolean isDue =
        size > Math.abs(usualUv) / 2
            && size > LIKELY * rangeUv
            && Math.abs(waitedSteps - intervalSteps) <= intervalSteps / 8;
    if (isPlain) {
      recent++;
      usualUv += (heightUv - usualUv) / Math.min(recent, 4);
      // One that was missed doubles the wait, and must not count for much.
      intervalSteps +=
          recent < RECURRING
              ? waitedSteps - intervalSteps
              : Math.max(
                  -MAX_CHANGE_STEPS, Math.min(MAX_CHANGE_STEPS, waitedSteps - intervalSteps));
    }
    if (isPlain || isDue) {
      sinceSteps = step;
    }
    return isPlain ? size >= TALL_UV || recent >= RECURRING : isDue && recent >= RECURRING;
  }

  void store(Stored stored) {
    recent = stored.of(recent);
    usualUv = stored.of(usualUv);
    sinceSteps = stored.asShort(sinceSteps);
    intervalSteps = stored.asShort(intervalSteps);
  }
}
