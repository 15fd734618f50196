package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;

/**
 * Whether shut eyes have opened. The tracker's odds are not enough: it also takes a sign, a blink
 * or a falling edge, because a sleeper's EEG can look like anyone's.
 */
final class Opening {
  private final Signs signs = new Signs();
  private int settledHops;
  private int wasOpenHops;

  void add(EyeState seen, Scores scores) {
    signs.add(seen.blinked(), scores);
    settledHops = Math.min(settledHops + 1, hopsIn(Policy.SETTLES_S));
    boolean wasOpen = seen.wasShut() < Policy.OPEN_ODDS;
    wasOpenHops = wasOpen ? Math.min(wasOpenHops + 1, hopsIn(Policy.LONGEST_PROOF_S)) : 0;
  }

  /** Short dozes follow each other closely; a long one has twitches that pass for an opening. */
  boolean showsOpened(EyeState seen, long dozeHops) {
    double excess = dozeHops - hopsIn(Policy.BRIEF_DOZE_S);
    int proof =
        (int) Math.min(hopsIn(Policy.LONGEST_PROOF_S), Math.max(1, excess * Policy.PROOF_SHARE));
    return (isFresh(signs.anyAge()) && seen.wasShut() < Policy.SURELY_OPEN_ODDS)
        || (isFresh(signs.clearAge()) && wasOpenHops >= proof);
  }

  /** In a doze, doubt counts as shut: the tracker is never less sure than when the alpha fades. */
  boolean keepsShut(EyeState seen) {
    boolean signed = signs.clearAge() < hopsIn(Policy.SIGN_LASTS_S);
    return seen.shut() > (signed ? 0 : Policy.SURELY_OPEN_ODDS);
  }

  private boolean isFresh(int signAge) {
    return settledHops >= hopsIn(Policy.SETTLES_S) && signAge < hopsIn(Policy.SIGN_LASTS_S);
  }

  /** What was seen before a loss of signal says nothing of the time after it. */
  void forget() {
    signs.reset(Signs.LONG_AGO);
    settledHops = 0;
    wasOpenHops = 0;
  }

  /** For a monitor whose tracker starts afresh, though the signal had no break. */
  void resume(boolean justOpened) {
    signs.reset(justOpened ? 0 : Signs.LONG_AGO);
  }

  void store(Stored stored) {
    signs.store(stored);
    settledHops = stored.of(settledHops);
    wasOpenHops = stored.of(wasOpenHops);
  }
}
