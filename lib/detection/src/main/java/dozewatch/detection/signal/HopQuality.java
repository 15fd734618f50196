package dozewatch.detection.signal;

/**
 * Judges a tenth of a second of one channel.
 *
 * @param maxSwingUv more than this within one hop is no eye or brain
 */
record HopQuality(float maxSwingUv) {
  static final HopQuality VEOG = new HopQuality(2500);
  static final HopQuality EEG = new HopQuality(800);

  /** RMS of the second difference at 100 Hz. Alpha of 150 µV gives 40. */
  private static final float MAX_ROUGHNESS_UV = 120;

  private static final float RAILED_SHARE = 0.35f;

  /** Below this, equal neighbours come from a coarse converter and not from a rail. */
  private static final float MIN_RAILED_SWING_UV = 20;

  Quality of(float[] raw, int from, int to, int missing, float[] window) {
    if (from == to) {
      return Quality.GOOD;
    }
    if (missing * 3 > to - from) {
      return Quality.MISSING;
    }
    int repeats = 0;
    for (int i = from + 1; i < to; i++) {
      repeats += raw[i] == raw[i - 1] ? 1 : 0;
    }
    if (repeats == to - from - 1) {
      return Quality.FLAT;
    }
    float enough = RAILED_SHARE * (to - from);
    if (repeats > enough && atRails(raw, from, to) > enough) {
      return Quality.CLIPPED;
    }
    return isWild(window) ? Quality.NOISY : Quality.GOOD;
  }

  private static int atRails(float[] raw, int from, int to) {
    float low = raw[from];
    float high = low;
    for (int i = from + 1; i < to; i++) {
      low = Math.min(low, raw[i]);
      high = Math.max(high, raw[i]);
    }
    if (high - low <= MIN_RAILED_SWING_UV) {
      return 0;
    }
    int count = 0;
    for (int i = from + 1; i < to; i++) {
      count += raw[i] == raw[i - 1] && (raw[i] == low || raw[i] == high) ? 1 : 0;
    }
    return count;
  }

  private boolean isWild(float[] window) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    float roughness = 0;
    for (int i = window.length - Strip.HOP_SAMPLES; i < window.length; i++) {
      float bend = window[i] - 2 * window[i - 1] + window[i - 2];
      roughness += bend * bend;
      low = Math.min(low, window[i]);
      high = Math.max(high, window[i]);
    }
    return high - low > maxSwingUv
        || roughness > Strip.HOP_SAMPLES * MAX_ROUGHNESS_UV * MAX_ROUGHNESS_UV;
  }
}
