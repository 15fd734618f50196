package dozewatch.detection.eyes;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The tracker's inputs, in order. Training picks them by these names. Stored trackers depend on
 * their order and meaning, so new ones go last, with a new folder format.
 */
public enum Cue {
  /**
   * The EEG's alpha, theta, beta, alpha score, delta, peak, sigma, muscle and newest alpha, each
   * against this driver's open eyes. See {@link EegCues} for these and the next.
   */
  EEG_LEVELS(9),
  /** The alpha's level and score over 3, 10 and 60 s, and since the eyes last moved. */
  ALPHA_MEANS(8),
  TIME_SINCE_EYES_MOVED,
  ALPHA_SCORE,
  ALPHA_OVER_THETA,
  ALPHA_OVER_BETA,
  DELTA_OVER_BETA,
  USUAL_ALPHA_SCORE,
  USUAL_ALPHA_OVER_THETA,
  USUAL_ALPHA_OVER_BETA,
  USUAL_ALPHA_SPREAD,
  BASELINE_FIRMNESS,
  /** The VEOG's change in each of the last hops. See {@link VeogCues} for these and the next. */
  VEOG_STEPS(14),
  VEOG_DRIFT,
  VEOG_BEND,
  STEP_OVER_NOISE,
  VEOG_OFFSETS(2),
  RISING_ODDS,
  FALLING_ODDS,
  RISE_HEIGHT,
  FALL_HEIGHT,
  FALL_OVER_CLOSING,
  UNANSWERED_RISE,
  PULSE_OVER_BLINK,
  PULSE_OVER_NOISE,
  PULSE_SHARPNESS,
  BLINKED,
  /** The VEOG's delta, sigma and muscle, each against this driver's open eyes. */
  VEOG_LEVELS(3),
  VEOG_DELTA_OVER_MUSCLE,
  /** See {@link Blinks} for this and the next. */
  TIME_SINCE_BLINK,
  TIME_OVER_BLINK_INTERVAL,
  BLINK_COUNT,
  BLINK_OVER_NOISE,
  BLINK_HEIGHT,
  EEG_FAULTY_SHARE,
  VEOG_FAULTY_SHARE,
  SESSION_YOUTH,
  GAP_LENGTH,
  /** From here on, since model folders of format 3. See {@link RiseCues}. */
  STEP_OVER_LARGE_MOVE,
  LARGE_MOVE_OVER_NOISE,
  LARGE_MOVE_OVER_BLINK,
  LAST_RISE_ODDS,
  LAST_RISE_AGE,
  LAST_RISE_OVER_LARGE_MOVE,
  LAST_RISE_OVER_NOISE,
  LAST_RISE_OVER_BLINK,
  DIP_BEFORE_RISE,
  HELD_SINCE_RISE,
  DROP_SINCE_RISE;

  /** The cue in each column of the tracker's input. */
  public static final List<Cue> COLUMNS =
      Stream.of(values()).flatMap(cue -> Collections.nCopies(cue.width, cue).stream()).toList();

  private final int width;

  Cue() {
    this(1);
  }

  Cue(int width) {
    this.width = width;
  }
}
