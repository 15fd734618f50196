package dozewatch.detection.quality;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Strip;

/** Looks at the two channels' backgrounds together: whether they are one signal, or too faint. */
final class PairWatch {
  /** Changes over this many samples leave drift and the eyes' slow moves out. */
  private static final int LAG = 3;

  /** Mean correlations. Separate electrodes on 150 heads stay under 0.95, and mostly under 0.7. */
  private static final float BRIDGED = 0.95f;

  private static final float APART = 0.8f;
  private static final int LIKENESS_HOPS = 30;

  /** The faintest of those heads has 2.7 µV, as the geometric mean of its channels. */
  private static final float FAINT = Floats.log(2.2);

  private static final float FAINT_VEOG = Floats.log(1);
  private static final int MIN_LEVEL_HOPS = 80;
  private static final int LEVEL_HOPS = 300;

  /**
   * Eyes that have lately moved this much in a quarter second are seen, whatever the background.
   */
  private static final float AMPLE_MOVE_UV = 150;

  private static final float MOVE_MEMORY = 0.9995f;

  private int hops;
  private float likeness;
  private boolean isBridged;
  private float logVeog;
  private float logEeg;
  private float moveUv;

  /** Takes only hops in which both channels are good. */
  void add(Hop hop, boolean isVeogClean) {
    float[] veog = hop.veog().samples();
    float[] eeg = hop.eeg().samples();
    float veogSum = 0;
    float eegSum = 0;
    float veogPower = 0;
    float eegPower = 0;
    float shared = 0;
    for (int i = hop.veog().end() - Strip.HOP_SAMPLES; i < hop.veog().end(); i++) {
      float x = veog[i] - veog[i - LAG];
      float y = eeg[i] - eeg[i - LAG];
      veogSum += x;
      eegSum += y;
      veogPower += x * x;
      eegPower += y * y;
      shared += x * y;
    }
    hops = Math.min(hops + 1, LEVEL_HOPS);
    float correlation = shared / (float) Math.sqrt((double) veogPower * eegPower + 1e-20);
    likeness += (correlation - likeness) / Math.min(hops, LIKENESS_HOPS);
    isBridged = hops >= LIKENESS_HOPS && Math.abs(likeness) > (isBridged ? APART : BRIDGED);
    logVeog += (logSpread(veogSum, veogPower) - logVeog) / hops;
    logEeg += (logSpread(eegSum, eegPower) - logEeg) / hops;
    // Bounded, so that an electrode's pop does not hide a low gain for long.
    float movedUv = isVeogClean ? Math.min(2 * AMPLE_MOVE_UV, Math.abs(hop.veogChange(25, 0))) : 0;
    moveUv = Math.max(moveUv * MOVE_MEMORY, movedUv);
  }

  private static float logSpread(float sum, float power) {
    float mean = sum / Strip.HOP_SAMPLES;
    return Floats.log(Math.max(1e-6f, power / Strip.HOP_SAMPLES - mean * mean)) / 2;
  }

  boolean isBridged() {
    return isBridged;
  }

  /** As through an amplifier whose gain is lower than its software believes. */
  boolean isTooFaint() {
    return hops >= MIN_LEVEL_HOPS
        && moveUv < AMPLE_MOVE_UV
        && (logVeog + logEeg < 2 * FAINT || logVeog < FAINT_VEOG);
  }

  void store(Stored stored) {
    hops = stored.of(hops);
    likeness = stored.of(likeness);
    isBridged = stored.of(isBridged);
    logVeog = stored.of(logVeog);
    logEeg = stored.of(logEeg);
    moveUv = stored.of(moveUv);
  }
}
