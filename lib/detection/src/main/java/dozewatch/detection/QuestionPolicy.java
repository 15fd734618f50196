package dozewatch.detection;

/** The settings by which doubt becomes a question. Names end in units, as in {@link Policy}. */
public final class QuestionPolicy {
  // Weak evidence asks, by a second sum over the odds that start a doze.

  /** Its threshold lies this far below the alarm's. */
  public static final float BELOW_ALARM_ODDS = 1;

  public static final float LIMIT_ODDS_S = 2;
  public static final float KICK_ODDS = 2;

  /** Each answer raises the driver's bar for questions by the first, to at most the second. */
  public static final float LIFT_PER_ANSWER_ODDS = 1;

  public static final float MOST_LIFT_ODDS = 4;

  /** The bar sinks by one answer's worth in this time. */
  public static final double LIFT_SINKS_S = 600;

  // Time asks too, which bounds the wait whatever the driver's EEG looks like.

  /** After so long with no sign of open eyes. */
  public static final double NO_SIGN_S = 60;

  /** Shut lids twitch too, so a sign is the second blink in that time with odds below these. */
  public static final float SIGN_ODDS = -3;

  /** After a doze or a loss of signal, the driver gets this long to give a sign unasked. */
  public static final double REST_S = 10;

  // The driver answers.

  /** A doze starts after so much good signal with no answer. */
  public static final double ANSWER_WITHIN_S = 3;

  /** What comes sooner after the question is no reaction to it. */
  public static final double FASTEST_REACTION_S = 0.1;

  /** A cab that tells of its chimes must chime within this time, or nobody was asked. */
  public static final double CHIME_WITHIN_S = 1;

  /** Three presses are tapping if no more than this lies between them. */
  public static final double TAPPING_S = 4;

  /** Slower ones are too, up to this far apart, if the two pauses are alike within this share. */
  public static final double SLOWEST_RHYTHM_S = 30;

  public static final double RHYTHM_SHARE = 0.25;

  private QuestionPolicy() {}
}
