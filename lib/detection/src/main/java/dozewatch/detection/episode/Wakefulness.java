package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;

/** Whether blinks and the tracker agree that the driver is awake. */
final class Wakefulness {
  private static final int LONG_AGO = Short.MAX_VALUE;

  /** In hops: of the latest blink, and of the one before it. */
  private int blinkAge = LONG_AGO;

  private int earlierAge = LONG_AGO;

  void add(boolean blinked) {
    earlierAge = Math.min((blinked ? blinkAge : earlierAge) + 1, LONG_AGO);
    blinkAge = blinked ? 0 : Math.min(blinkAge + 1, LONG_AGO);
  }

  /** It counts as much as two blinks. */
  void onAnswer() {
    blinkAge = 0;
    earlierAge = 0;
  }

  boolean showsAwake(EyeState seen) {
    boolean twice = earlierAge < hopsIn(Policy.BLINKS_WITHIN_S);
    return keepsAwake(seen) && seen.shut() < (twice ? Policy.AWAKE_ODDS : Policy.SURELY_AWAKE_ODDS);
  }

  boolean keepsAwake(EyeState seen) {
    return blinkAge < hopsIn(Policy.AWAKE_LASTS_S) && seen.shut() < Policy.STILL_AWAKE_ODDS;
  }

  /** Blinks from before a doze or a loss of signal say nothing of the time after it. */
  void forget() {
    blinkAge = LONG_AGO;
    earlierAge = LONG_AGO;
  }

  void store(Stored stored) {
    blinkAge = stored.of(blinkAge);
    earlierAge = stored.of(earlierAge);
  }
}
