package dozewatch.cli.output;

import dozewatch.detection.signal.Resampler;
import uk.me.berndporr.iirj.Butterworth;

/** The EEG as the report draws it, without the drift that would dwarf the alpha. */
final class EegBand {
  static final int LOW_HZ = 2;
  static final int HIGH_HZ = 30;

  private EegBand() {}

  /** Filtered both ways, which shifts nothing in time. Gaps stay NaN. */
  static float[] of(float[] eeg) {
    return backwards(backwards(eeg));
  }

  /** Filtered from the last sample to the first, and returned in that order. */
  private static float[] backwards(float[] signal) {
    var filter = new Butterworth();
    filter.bandPass(2, Resampler.RATE_HZ, (LOW_HZ + HIGH_HZ) / 2.0, HIGH_HZ - LOW_HZ);
    float[] filtered = new float[signal.length];
    float offset = Float.NaN;
    for (int i = 0; i < signal.length; i++) {
      float value = signal[signal.length - 1 - i];
      if (Float.isNaN(value) || Float.isNaN(offset)) {
        filter.reset();
        offset = value;
      }
      filtered[i] = (float) filter.filter(value - offset);
    }
    return filtered;
  }
}
