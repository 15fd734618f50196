package dozewatch.detection;

/**
 * Every setting by which perceptions become dozes. A name's ending gives its unit: seconds, the log
 * odds of the tracker or of an edge, or a model's score from 0 to 1. The lowest alarm threshold
 * belongs to a tracker, and so stands in its manifest.
 */
public final class Policy {
  // A doze starts when the tracker's odds, with a bonus, pass the driver's threshold.

  /** The shortest closure. Anything that goes down sooner is part of the rise. */
  public static final double SHORTEST_CLOSURE_S = 0.5;

  /** A rising edge gives this bonus, for so long. */
  public static final float RISE_BONUS_ODDS = 2.5f;

  public static final double RISE_LASTS_S = 3;

  /** And this much more, between these two ages: a glance or a slow blink is soon undone. */
  public static final float HELD_BONUS_ODDS = 3;

  public static final double HELD_FROM_S = 1.5;
  public static final double HELD_FULLY_S = 2.6;

  /** And this much more while the driver is drowsy, since dozes come in runs. */
  public static final float DROWSY_BONUS_ODDS = 0.5f;

  public static final double DROWSY_S = 120;

  /** A rising edge of lower odds than these gives only that share of its bonus. */
  public static final float SURE_RISE_ODDS = 6;

  /** It gives none if a clear falling edge came this shortly before it, and there is no alpha. */
  public static final double LONGEST_GLANCE_S = 3;

  public static final float CLEAR_EDGE_ODDS = 3;

  /**
   * A start or a loss of signal gives a bonus too, until the eyes give a sign. Nobody saw them
   * close, and it comes too seldom to add many false dozes.
   */
  public static final float START_BONUS_ODDS = 3;

  public static final double START_LASTS_S = 30;

  /** Odds that fall short of an alarm by less than this add up, until they come to the second. */
  public static final float SUSPECT_WITHIN_ODDS = 3;

  public static final float SUSPICION_ODDS_S = 4;

  // The driver's own threshold.

  /** It starts this far above the lowest, and comes down over so much vouched time. */
  public static final float OWN_START_ODDS = 1.5f;

  public static final double OWN_LEARNS_S = 60;

  /** It stays this far above the highest odds, with their bonus, that open eyes have lately had. */
  public static final float OWN_MARGIN_ODDS = 4;

  /** But never further than this above the lowest. */
  public static final float OWN_RANGE_ODDS = 3;

  /** High odds are forgotten at this pace. */
  public static final float OWN_FORGETS_ODDS_PER_S = 0.005f;

  /** Two blinks vouch for the time between them, if it is no longer than this. */
  public static final double VOUCHED_STRETCH_S = 15;

  /**
   * Not if the eyes looked more shut than open for longer than this, which may be a missed doze.
   */
  public static final double LONGEST_DOUBT_S = 1;

  // A doze escalates. The alerts' names are frozen, so with another length the pages, the notifier
  // and the cab would still say 3 s and 6 s.

  /** Eyes shut for this long raise the alert CLOSED_3S. */
  public static final double CLOSED_3S_AFTER_S = 3;

  /** And for this long, CLOSED_6S. */
  public static final double CLOSED_6S_AFTER_S = 6;

  // The eyes give a sign of being open.

  /** A falling edge is a sign from the first score; slow waves seldom reach the second. */
  public static final float FAINT_FALL_SCORE = 0.3f;

  public static final float CLEAR_FALL_SCORE = 0.85f;

  /** Opening blocks the alpha: it must be gone for this long, of so long after the edge. */
  public static final double ALPHA_BLOCKED_S = 0.4;

  public static final double ALPHA_BLOCKING_DUE_S = 2;

  /** A sign can end a doze for this long after it. */
  public static final double SIGN_LASTS_S = 5;

  /** After a start or a gap, the tracker needs this long before it can find the eyes open. */
  public static final double SETTLES_S = 1.5;

  // A doze ends.

  /** Below the first the eyes look open, and need a clear sign; below the second, any sign. */
  public static final float OPEN_ODDS = -2;

  public static final float SURELY_OPEN_ODDS = -3.5f;

  /**
   * A doze up to this long ends at the first sight of open eyes. After that they must look open for
   * a share of the excess, up to a limit.
   */
  public static final double BRIEF_DOZE_S = 3;

  public static final double PROOF_SHARE = 0.25;
  public static final double LONGEST_PROOF_S = 2.5;

  /** A doze outlasts a minute without signal, and the two seconds that it takes to trust it. */
  public static final double LONGEST_LOSS_S = 62;

  // The driver is awake. Only blinks show it, since a K-complex has a falling edge's shape.

  /** It takes two blinks within this time, and lasts as long after the latest. */
  public static final double BLINKS_WITHIN_S = 30;

  /** It also takes odds below the first of these, and lasts until they pass the second. */
  public static final float AWAKE_ODDS = -2.5f;

  public static final float STILL_AWAKE_ODDS = -1;

  /** Below these odds one blink is enough. */
  public static final float SURELY_AWAKE_ODDS = -5;

  public static final double AWAKE_LASTS_S = 30;

  // A doze is dated and typed.

  /** Weak edges are kept too: the tracker may bear them out. */
  public static final float WEAKEST_EDGE_SCORE = 0.1f;

  /** An edge dates a doze if it is left with these odds, once its misfit is taken off. */
  public static final float WORST_FIT_ODDS = -3;

  /** Scores this close together speak of one edge. */
  public static final double SAME_EDGE_S = 0.3;

  /** The model sees alpha when it scores this high for so long; noise does for a moment. */
  public static final float CLEAR_ALPHA_SCORE = 0.95f;

  public static final double CLEAR_ALPHA_S = 0.6;
  public static final double SHORTEST_ALPHA_S = 0.2;

  /** Above these odds the tracker keeps an alpha epoch going. */
  public static final float ALPHA_GOES_ON_ODDS = 1;

  /** Waking alpha waxes and wanes; only an absence this long and sure is sleep onset. */
  public static final double SLEEP_ONSET_S = 2;

  public static final float ALPHA_GONE_ODDS = -1.5f;

  /** Eyes shut for longer after the alpha make a Doze2; or for this share of the alpha's length. */
  public static final double DOZE1_TOLERANCE_S = 0.8;

  public static final double DOZE1_TOLERANCE_SHARE = 0.1;

  // The tracker's cues. Stored trackers learnt with these, so a change needs a new folder format.

  /** The eyes count as likely open for this long after a blink or a falling edge. */
  public static final double LIKELY_OPEN_S = 20;

  /** An edge of this score means that the eyes moved. */
  public static final float MOVED_SCORE = 0.8f;

  /** A session is young for this long. */
  public static final double YOUNG_S = 30;

  private Policy() {}
}
