package dozewatch.detection.eyes;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Hop;

/**
 * The latest rising edge against what this VEOG did before it, and what has become of it. A closure
 * stands out, starts from rest and is held; a glance back up follows one down.
 */
final class RiseCues {
  private static final float WEAKEST_SCORE = 0.3f;

  /** An edge is described for this long, and ever more faintly. */
  private static final int SHOWN_HOPS = 70;

  /** A weaker edge takes an earlier one's place at this pace, in log odds per hop. */
  private static final float YIELDS = 0.1f;

  /** An edge is scored 1 s after it starts, so samples this old lie before it. */
  private static final int BEFORE_SAMPLES = 115;

  private static final float LARGE_MOVE_SHARE = 0.05f;
  private static final int LARGE_MOVE_HOPS = 100;
  private static final float DIP_MEMORY = 0.95f;

  /** One move in twenty is larger than this. */
  private float largeMoveUv = 50;

  private int hops;

  /** The steepest fall of the last seconds that could come before a new edge. */
  private float dipUv;

  private int age = SHOWN_HOPS;
  private float odds;
  private float heightUv = 1;
  private float standsOut;
  private float dipShare;
  private float heldUv;
  private float dropUv;

  void describe(Hop hop, EdgeScore rising, Blinks blinks, boolean isClean, CueList cues) {
    float step = hop.veogChange(HOP_SAMPLES, 0);
    if (isClean) {
      followMoves(hop.veogChange(BEFORE_SAMPLES + 34, BEFORE_SAMPLES));
    }
    age = Math.min(age + 1, SHOWN_HOPS);
    heldUv += age < SHOWN_HOPS ? step : 0;
    dropUv = Math.max(dropUv, -hop.veogChange(15, 0));
    if (rising.score() > WEAKEST_SCORE
        && (age == SHOWN_HOPS || Floats.odds(rising.score()) > odds - YIELDS * age)) {
      take(hop, rising);
    }
    cues.addSquashed(Cue.STEP_OVER_LARGE_MOVE, 2 * step / largeMoveUv);
    cues.add(Cue.LARGE_MOVE_OVER_NOISE, Floats.log(largeMoveUv / blinks.noiseUv() / 6));
    cues.add(Cue.LARGE_MOVE_OVER_BLINK, Floats.log(2 * largeMoveUv / blinks.heightUv()));
    float shown = 1 - (float) (age * age) / (SHOWN_HOPS * SHOWN_HOPS);
    cues.add(Cue.LAST_RISE_ODDS, shown * (odds + 1) / 2);
    cues.add(Cue.LAST_RISE_AGE, shown * age / 15);
    cues.add(Cue.LAST_RISE_OVER_LARGE_MOVE, shown * 1.5f * standsOut);
    cues.add(Cue.LAST_RISE_OVER_NOISE, shown * Floats.log(heightUv / blinks.noiseUv() / 10));
    cues.add(Cue.LAST_RISE_OVER_BLINK, shown * Floats.log(heightUv / blinks.heightUv()));
    cues.addSquashed(Cue.DIP_BEFORE_RISE, shown * 3 * dipShare);
    cues.addSquashed(Cue.HELD_SINCE_RISE, shown * 2 * heldUv / heightUv);
    cues.addSquashed(Cue.DROP_SINCE_RISE, shown * 4 * dropUv / heightUv);
  }

  /** A running quantile, which settles over the first seconds. */
  private void followMoves(float moveUv) {
    hops = Math.min(hops + 1, LARGE_MOVE_HOPS);
    float pace = 0.08f * LARGE_MOVE_HOPS / (hops + 10);
    float larger = Math.abs(moveUv) > largeMoveUv ? 1 : 0;
    largeMoveUv = Math.max(1, largeMoveUv * (1 + pace * (larger - LARGE_MOVE_SHARE)));
    dipUv = Math.max(DIP_MEMORY * dipUv, -moveUv);
  }

  private void take(Hop hop, EdgeScore rising) {
    age = 0;
    odds = Floats.odds(rising.score());
    heightUv = Math.max(1, rising.heightUv());
    standsOut = Floats.log(heightUv / largeMoveUv);
    dipShare = dipUv / heightUv;
    heldUv = hop.veogChange(BEFORE_SAMPLES, 0);
    dropUv = 0;
    for (int ago = 0; ago <= 60; ago += 5) {
      dropUv = Math.max(dropUv, -hop.veogChange(ago + 15, ago));
    }
  }

  void store(Stored stored) {
    hops = stored.of(hops);
    age = stored.of(age);
    largeMoveUv = stored.of(largeMoveUv);
    dipUv = stored.of(dipUv);
    odds = stored.of(odds);
    heightUv = stored.of(heightUv);
    standsOut = stored.of(standsOut);
    dipShare = stored.of(dipShare);
    heldUv = stored.of(heldUv);
    dropUv = stored.of(dropUv);
  }
}
