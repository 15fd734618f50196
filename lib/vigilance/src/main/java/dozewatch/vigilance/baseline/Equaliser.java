package dozewatch.vigilance.baseline;

import dozewatch.vigilance.features.ShortSpectra;

/**
 * A filter that makes a driver's baseline white from 1 to 30 Hz. What an amplifier's gain and
 * filters do to both the baseline and a window thus cancels. The training package mirrors it.
 */
final class Equaliser {
  /** One for each whole hertz. */
  static final int BINS = 30;

  private static final int HALF = ShortSpectra.SAMPLES / 2;

  /** From the centre outwards. */
  private final double[] taps = new double[HALF];

  /**
   * @param logPower the baseline's, by channel and then by hertz
   */
  Equaliser(float[] logPower, int channel) {
    for (int lag = 0; lag < HALF; lag++) {
      for (int hz = 1; hz <= BINS; hz++) {
        double gain = Math.exp(-logPower[channel * BINS + hz - 1] / 2.0);
        taps[lag] += gain * Math.cos(Math.PI * hz * lag / HALF);
      }
      taps[lag] *= Baseline.LEVEL_UV / HALF * ShortSpectra.taper(HALF + lag);
    }
  }

  static float[] logPower(float[] samples) {
    double[][] seconds = ShortSpectra.power(samples, BINS);
    float[] logs = new float[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      double mean = 0;
      for (double[] second : seconds) {
        mean += second[bin] / seconds.length;
      }
      logs[bin] = (float) Math.log(mean + 1e-9);
    }
    return logs;
  }

  /** The window is mirrored at its ends, so that it needs no signal beyond them. */
  float[] apply(float[] samples) {
    int length = samples.length;
    int period = 2 * (length - 1);
    double mean = 0;
    for (float sample : samples) {
      mean += (double) sample / length;
    }
    double[] padded = new double[length + 2 * HALF];
    for (int i = 0; i < padded.length; i++) {
      int at = Math.floorMod(i - HALF, period);
      padded[i] = samples[Math.min(at, period - at)] - mean;
    }
    float[] filtered = new float[length];
    for (int i = 0; i < length; i++) {
      double sum = taps[0] * padded[i + HALF];
      for (int lag = 1; lag < HALF; lag++) {
        sum += taps[lag] * (padded[i + HALF - lag] + padded[i + HALF + lag]);
      }
      filtered[i] = (float) sum;
    }
    return filtered;
  }
}
