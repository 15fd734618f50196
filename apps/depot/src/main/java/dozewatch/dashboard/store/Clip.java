package dozewatch.dashboard.store;

import dozewatch.detection.signal.Resampler;
import java.util.Arrays;

/** Both channels around a doze as the models see them: microvolts at 100 Hz, NaN where missing. */
public record Clip(double fromS, float[] veog, float[] eeg) {
  public double toS() {
    return fromS + (double) veog.length / Resampler.RATE_HZ;
  }

  /** The sample at a session second, which may lie outside. */
  public int indexOf(double seconds) {
    return (int) Math.round((seconds - fromS) * Resampler.RATE_HZ);
  }

  public boolean has(int index) {
    return index >= 0
        && index < veog.length
        && Float.isFinite(veog[index])
        && Float.isFinite(eeg[index]);
  }

  public Clip slice(int from, int to) {
    return new Clip(
        fromS + (double) from / Resampler.RATE_HZ,
        Arrays.copyOfRange(veog, from, to),
        Arrays.copyOfRange(eeg, from, to));
  }
}
