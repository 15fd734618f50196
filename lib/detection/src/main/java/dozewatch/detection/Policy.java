package dozewatch.detection;

/**
 * The times and thresholds by which the tracker's odds become dozes. A name's ending gives its
 * unit: seconds, the log odds of the tracker or of an edge, or a model's score from 0 to 1. The
 * threshold that starts a doze belongs to a tracker, and so stands in its manifest. What counts as
 * a blink or a bad signal is set in the classes that look for them.
 */
public final class Policy {
  // A doze starts when the sum of the evidence above a bar passes a limit. See EvidenceSum.

  /** The limit. Strong evidence passes it at once, and evidence just over the bar later. */
  public static final float LIMIT_ODDS_S = 20;

  /** A recent rising edge adds this to the tracker's odds, unless it ends a glance down. */
  public static final float KICK_ODDS = 4;

  public static final double RECENT_EDGE_S = 3;

  /** A rising edge of lower odds than these gives only that share of the kick. */
  public static final float SURE_RISE_ODDS = 6;

  /** The bar rises by as much as the usual odds of this driver's open eyes lie above these. */
  public static final float CALM_ODDS = -3;

  /** The usual odds are a mean over so long. */
  public static final double USUAL_SPAN_S = 60;

  /** Two blinks vouch for the time between them, up to this long. The cues rely on it too. */
  public static final double VOUCHED_STRETCH_S = 15;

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

  /** The shortest closure. Anything that goes down sooner is part of the rise. */
  public static final double SHORTEST_CLOSURE_S = 0.5;

  /** Weak edges are kept too: the tracker may bear them out. */
  public static final float WEAKEST_EDGE_SCORE = 0.1f;

  /** An edge dates a doze if it is left with these odds, once its misfit is taken off. */
  public static final float WORST_FIT_ODDS = -3;

  /** Scores this close together speak of one edge. */
  public static final double SAME_EDGE_S = 0.3;

  /** An alpha epoch starts when the model or the tracker sees it clearly, and for so long. */
  public static final float CLEAR_ALPHA_SCORE = 0.95f;

  public static final float CLEAR_ALPHA_ODDS = 3;
  public static final double SHORTEST_ALPHA_S = 0.4;

  /** It ends where the sum of the tracker's odds above these peaks. */
  public static final float ALPHA_GOES_ON_ODDS = 0.5f;

  /** Waking alpha waxes and wanes; only an absence this long, and with this sum, is sleep onset. */
  public static final double SLEEP_ONSET_S = 2;

  public static final float ALPHA_GONE_ODDS_S = 5;

  /** Eyes shut for longer after the alpha make a Doze2. */
  public static final double DOZE1_TOLERANCE_S = 0.8;

  // The tracker's cues. Stored trackers learnt with these, so a change needs a new folder format.

  /** The eyes count as likely open for this long after a blink or a falling edge. */
  public static final double LIKELY_OPEN_S = 20;

  /** An edge of this score means that the eyes moved. */
  public static final float MOVED_SCORE = 0.8f;

  /** A session is young for this long. */
  public static final double YOUNG_S = 30;

  private Policy() {}
}
