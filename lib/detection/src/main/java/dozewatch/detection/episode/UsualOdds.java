package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;

/**
 * The tracker's mean odds for this driver's open eyes. They sink at any time, but rise only over a
 * stretch between two blinks in which the eyes neither closed nor ever looked more shut than open.
 * So a closure can raise them only if the tracker and the rising model both saw nothing of it.
 */
final class UsualOdds {
  private static final int SPAN_HOPS = hopsIn(Policy.USUAL_SPAN_S);
  private static final int SPOILT = hopsIn(Policy.VOUCHED_STRETCH_S);

  private float odds = Policy.CALM_ODDS;

  /** Since the last blink: the hops, and what they would add to the mean. */
  private int stretchHops = SPOILT;

  private float stretchRise;

  float aboveCalm() {
    return Math.max(0, odds - Policy.CALM_ODDS);
  }

  void add(EyeState seen, boolean afterRise) {
    float step = (seen.shut() - odds) / SPAN_HOPS;
    odds += Math.min(0, step);
    stretchRise += Math.max(0, step);
    stretchHops = afterRise || seen.shut() > 0 ? SPOILT : Math.min(stretchHops + 1, SPOILT);
    if (seen.blinked()) {
      odds += stretchHops < SPOILT ? stretchRise : 0;
      stretchHops = 0;
      stretchRise = 0;
    }
  }

  void spoil() {
    stretchHops = SPOILT;
  }

  void store(Stored stored) {
    odds = stored.of(odds);
    stretchHops = stored.of(stretchHops);
    stretchRise = stored.of(stretchRise);
  }
}
