package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;

/**
 * How many hops ago the eyes last gave a sign of being open: a blink, or a falling edge. Opening
 * blocks the alpha, so an edge through which it goes on is the eyeballs' or the electrode's.
 */
final class Signs {
  static final int LONG_AGO = 300;

  private int anyAge = LONG_AGO;
  private int clearAge = LONG_AGO;
  private int fallAge = LONG_AGO;
  private float fallScore;
  private int blockedHops;

  void add(boolean blinked, Scores scores) {
    anyAge = blinked ? 0 : older(anyAge);
    clearAge = blinked ? 0 : older(clearAge);
    fallAge = older(fallAge);
    if (scores.falling() > Policy.FAINT_FALL_SCORE) {
      boolean isNew = fallAge > 1;
      fallScore = Math.max(isNew ? 0 : fallScore, scores.falling());
      blockedHops = isNew ? 0 : blockedHops;
      fallAge = 0;
    }
    if (fallAge <= hopsIn(Policy.ALPHA_BLOCKING_DUE_S)) {
      int enough = hopsIn(Policy.ALPHA_BLOCKED_S);
      // Eyes cannot close twice, so a new closure vouches for the edge as well.
      blockedHops += scores.rising() > 0.5f ? enough : scores.alpha() < 0.5f ? 1 : 0;
      if (blockedHops >= enough) {
        anyAge = Math.min(anyAge, fallAge);
        clearAge = fallScore > Policy.CLEAR_FALL_SCORE ? Math.min(clearAge, fallAge) : clearAge;
      }
    }
  }

  private static int older(int age) {
    return Math.min(age + 1, LONG_AGO);
  }

  int anyAge() {
    return anyAge;
  }

  int clearAge() {
    return clearAge;
  }

  /** As if the last sign, a clear one, had been this long ago. */
  void reset(int age) {
    anyAge = age;
    clearAge = age;
    fallAge = LONG_AGO;
  }

  void store(Stored stored) {
    anyAge = stored.of(anyAge);
    clearAge = stored.of(clearAge);
    fallAge = stored.of(fallAge);
    fallScore = stored.of(fallScore);
    blockedHops = stored.of(blockedHops);
  }
}
