package dozewatch.detection.signal;

import dozewatch.detection.Floats;

/**
 * Log amplitudes, in microvolts, of one second of a channel.
 *
 * @param delta 2 and 3 Hz
 * @param theta 4 to 7 Hz
 * @param alpha 8 to 12 Hz
 * @param peak the strongest single hertz of the alpha
 * @param sigma 13 and 14 Hz, where sleep spindles lie
 * @param beta 16 to 24 Hz
 * @param muscle 26 to 32 Hz
 */
public record Bands(
    float delta, float theta, float alpha, float peak, float sigma, float beta, float muscle) {
  private static final int LENGTH = Resampler.RATE_HZ;
  private static final int HALF = LENGTH / 2;
  private static final int QUARTER = LENGTH / 4;
  private static final int MAX_HZ = 32;

  /** In pairs of one parity. */
  private static final int[] EEG_HZ = {
    2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 3, 5, 7, 9, 11, 13
  };

  private static final int[] VEOG_HZ = {2, 4, 6, 14, 26, 28, 30, 32, 3, 5, 7, 13};
  private static final ThreadLocal<float[]> FOLDED =
      ThreadLocal.withInitial(() -> new float[LENGTH]);
  private static final float[] HANN = hann();
  private static final float[][] COSINES = waves(0);
  private static final float[][] SINES = waves(Math.PI / 2);

  /** Of the second that ends before {@code end}. */
  public static Bands ofEeg(float[] samples, int end) {
    float[] power = power(samples, end, EEG_HZ);
    int strongest = 8;
    for (int hz = 9; hz <= 12; hz++) {
      strongest = power[hz] > power[strongest] ? hz : strongest;
    }
    return new Bands(
        level(power, 2, 3),
        level(power, 4, 7),
        level(power, 8, 12),
        level(power, strongest, strongest),
        level(power, 13, 14),
        level(power, 16, 24),
        level(power, 26, 32));
  }

  /** Alpha, its peak and beta are NaN, since nothing reads them of a VEOG. */
  public static Bands ofVeog(float[] samples, int end) {
    float[] power = power(samples, end, VEOG_HZ);
    return new Bands(
        level(power, 2, 3),
        level(power, 4, 7),
        Float.NaN,
        Float.NaN,
        level(power, 13, 14),
        Float.NaN,
        level(power, 26, 32));
  }

  /**
   * By hertz. Folded about its middle and again about its quarters, the window needs a quarter of
   * each wave.
   */
  private static float[] power(float[] samples, int end, int[] wanted) {
    float centre = samples[end - HALF];
    // A DC amplifier's drift would otherwise leak into the slow bands.
    float slope = (samples[end - 1] - samples[end - LENGTH]) / (LENGTH - 1);
    float[] folded = FOLDED.get();
    for (int near = 0, far = HALF - 1; near < QUARTER; near++, far--) {
      float nearAfter = samples[end - HALF + near] - centre;
      float nearBefore = samples[end - HALF - 1 - near] - centre;
      float farAfter = samples[end - HALF + far] - centre;
      float farBefore = samples[end - HALF - 1 - far] - centre;
      float nearEven = HANN[near] * (nearAfter + nearBefore);
      float farEven = HANN[far] * (farAfter + farBefore);
      float nearOdd = HANN[near] * (nearAfter - nearBefore - slope * (2 * near + 1));
      float farOdd = HANN[far] * (farAfter - farBefore - slope * (2 * far + 1));
      folded[near] = nearEven + farEven;
      folded[QUARTER + near] = nearOdd - farOdd;
      folded[HALF + near] = nearEven - farEven;
      folded[HALF + QUARTER + near] = nearOdd + farOdd;
    }
    float[] power = new float[MAX_HZ + 1];
    for (int i = 0; i < wanted.length; i += 2) {
      addPair(folded, wanted[i], wanted[i + 1], power);
    }
    return power;
  }

  /** Two at once, since each addition must wait for the one before. */
  private static void addPair(float[] folded, int hz, int otherHz, float[] power) {
    int from = hz % 2 * HALF;
    float[] cosine = COSINES[hz];
    float[] sine = SINES[hz];
    float[] otherCosine = COSINES[otherHz];
    float[] otherSine = SINES[otherHz];
    float even = 0;
    float odd = 0;
    float otherEven = 0;
    float otherOdd = 0;
    for (int i = 0; i < QUARTER; i++) {
      even += cosine[i] * folded[from + i];
      otherEven += otherCosine[i] * folded[from + i];
      odd += sine[i] * folded[from + QUARTER + i];
      otherOdd += otherSine[i] * folded[from + QUARTER + i];
    }
    power[hz] = even * even + odd * odd;
    power[otherHz] = otherEven * otherEven + otherOdd * otherOdd;
  }

  private static float level(float[] power, int fromHz, int toHz) {
    double sum = 1e-20;
    for (int hz = fromHz; hz <= toHz; hz++) {
      sum += power[hz];
    }
    return Floats.log(sum) / 2;
  }

  private static double turn(int sample) {
    return 2 * Math.PI * (sample + 0.5) / LENGTH;
  }

  /** From the middle outwards. */
  private static float[] hann() {
    float[] weights = new float[HALF];
    for (int i = 0; i < HALF; i++) {
      weights[i] = (float) ((1 + StrictMath.cos(turn(i))) * 2 / (LENGTH * Math.sqrt(1.5)));
    }
    return weights;
  }

  private static float[][] waves(double phase) {
    float[][] waves = new float[MAX_HZ + 1][QUARTER];
    for (int hz = 0; hz <= MAX_HZ; hz++) {
      for (int i = 0; i < QUARTER; i++) {
        waves[hz][i] = (float) StrictMath.cos(turn(i) * hz - phase);
      }
    }
    return waves;
  }
}
