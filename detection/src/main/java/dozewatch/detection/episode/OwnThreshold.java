package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;
import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.eyes.EyeState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The odds that start a doze for this driver: just above what their open eyes have lately given. It
 * learns only from the stretch between two blinks, and only if no doze or fault came into it.
 */
final class OwnThreshold {
  private static final float NONE = -100;

  /** The highest odds of the vouched stretches, less what has been forgotten. */
  private float peakOdds = NONE;

  private int vouchedHops;
  private int drowsyHops;

  /** Since the last blink. Too long a stretch stands for one that cannot be vouched for. */
  private int stretchHops = Short.MAX_VALUE;

  private float stretchOdds = NONE;

  /** For how long the eyes have looked more shut than open. */
  private int doubtHops;

  float odds(float lowestOdds) {
    float unlearnt = 1 - (float) vouchedHops / hopsIn(Policy.OWN_LEARNS_S);
    return Floats.clamp(
        peakOdds + Policy.OWN_MARGIN_ODDS,
        lowestOdds + Policy.OWN_START_ODDS * unlearnt,
        lowestOdds + Policy.OWN_RANGE_ODDS);
  }

  boolean isDrowsy() {
    return drowsyHops > 0;
  }

  /** For each hop of trusted signal outside a doze. */
  void add(EyeState seen, float riseBonus) {
    peakOdds = Math.max(NONE, peakOdds - Policy.OWN_FORGETS_ODDS_PER_S / HOPS_PER_SECOND);
    drowsyHops = Math.max(0, drowsyHops - 1);
    stretchHops = Math.min(stretchHops + 1, Short.MAX_VALUE);
    stretchOdds = Math.max(stretchOdds, seen.shut() + riseBonus);
    doubtHops = seen.shut() > 0 ? Math.min(doubtHops + 1, Short.MAX_VALUE) : 0;
    if (doubtHops > hopsIn(Policy.LONGEST_DOUBT_S)) {
      onFault();
    }
    if (seen.blinked()) {
      if (stretchHops <= hopsIn(Policy.VOUCHED_STRETCH_S)) {
        // Dozing must never make a driver harder to wake.
        peakOdds = isDrowsy() ? peakOdds : Math.max(peakOdds, stretchOdds);
        vouchedHops = Math.min(vouchedHops + stretchHops, hopsIn(Policy.OWN_LEARNS_S));
      }
      stretchHops = 0;
      stretchOdds = NONE;
    }
  }

  void onDoze() {
    drowsyHops = hopsIn(Policy.DROWSY_S);
    onFault();
  }

  void onFault() {
    stretchHops = Short.MAX_VALUE;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeFloat(peakOdds);
    out.writeInt(vouchedHops);
    out.writeInt(drowsyHops);
    out.writeInt(stretchHops);
    out.writeFloat(stretchOdds);
    out.writeInt(doubtHops);
  }

  void readFrom(DataInput in) throws IOException {
    peakOdds = in.readFloat();
    vouchedHops = in.readInt();
    drowsyHops = in.readInt();
    stretchHops = in.readInt();
    stretchOdds = in.readFloat();
    doubtHops = in.readInt();
  }
}
