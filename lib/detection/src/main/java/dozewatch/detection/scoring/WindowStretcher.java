package dozewatch.detection.scoring;

import dozewatch.detection.signal.Resampler;

/**
 * Interpolates a conditioned window to a faster network's rate. Windows and their stored state so
 * stay the same whatever the models, which lets a job resume with any others.
 */
final class WindowStretcher {
  private WindowStretcher() {}

  static void stretch(float[] samples, int from, int length, int rateHz, float[] into) {
    for (int i = 0; i < into.length; i++) {
      double position = Math.min((double) i * Resampler.RATE_HZ / rateHz, length - 1);
      int left = Math.min((int) position, length - 2);
      float lower = samples[from + left];
      into[i] = (float) (lower + (samples[from + left + 1] - lower) * (position - left));
    }
  }
}
