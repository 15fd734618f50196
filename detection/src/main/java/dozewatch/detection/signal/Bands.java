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
  private static final int[] HZ = {
    2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32
  };
  private static final float[][] COSINES = waves(0);
  private static final float[][] SINES = waves(Math.PI / 2);

  /** Of the second that ends before {@code end}. */
  public static Bands of(float[] samples, int end) {
    float[] even = new float[HZ.length];
    float[] odd = new float[HZ.length];
    float centre = samples[end - HALF];
    // A DC amplifier's drift would otherwise leak into the slow bands.
    float slope = (samples[end - 1] - samples[end - LENGTH]) / (LENGTH - 1);
    for (int i = 0; i < HALF; i++) {
      // Folded about its middle, the window needs only half of each cosine and sine.
      float after = samples[end - HALF + i] - centre;
      float before = samples[end - HALF - 1 - i] - centre;
      Floats.addScaled(even, COSINES[i], after + before);
      Floats.addScaled(odd, SINES[i], after - before - slope * (2 * i + 1));
    }
    float[] power = new float[HZ.length];
    for (int f = 0; f < power.length; f++) {
      power[f] = even[f] * even[f] + odd[f] * odd[f];
    }
    int strongest = 6;
    for (int f = 7; f < 11; f++) {
      strongest = power[f] > power[strongest] ? f : strongest;
    }
    return new Bands(
        level(power, 0, 2),
        level(power, 2, 6),
        level(power, 6, 11),
        level(power, strongest, strongest + 1),
        level(power, 11, 13),
        level(power, 13, 18),
        level(power, 18, 22));
  }

  private static float level(float[] power, int from, int to) {
    double sum = 1e-20;
    for (int f = from; f < to; f++) {
      sum += power[f];
    }
    return Floats.log(sum) / 2;
  }

  /** Hann-weighted half waves, by sample and then by frequency. */
  private static float[][] waves(double phase) {
    float[][] waves = new float[HALF][HZ.length];
    for (int i = 0; i < HALF; i++) {
      double turn = 2 * Math.PI * (i + 0.5) / LENGTH;
      double weight = (1 + StrictMath.cos(turn)) * 2 / (LENGTH * Math.sqrt(1.5));
      for (int f = 0; f < HZ.length; f++) {
        waves[i][f] = (float) (weight * StrictMath.cos(turn * HZ[f] - phase));
      }
    }
    return waves;
  }
}
