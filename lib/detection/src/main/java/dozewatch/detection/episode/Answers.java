package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.QuestionPolicy;
import dozewatch.detection.Stored;
import dozewatch.detection.episode.Question.Outcome;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Pulse;
import org.jspecify.annotations.Nullable;

/**
 * Tells an answer from what a sleeper does too. One blink is none, since shut lids twitch. Nor is a
 * key that is held, or a press that carries on a rhythm.
 */
final class Answers {
  static final long NOT_ASKED = Long.MAX_VALUE;

  private static final long LONG_AGO = Integer.MIN_VALUE;

  private boolean keyWasDown;

  /** The hops of the last two presses that answered nothing. */
  private long press = LONG_AGO;

  private long earlierPress = LONG_AGO;
  private long blink = LONG_AGO;

  /**
   * For every hop.
   *
   * @param askedHop only what is done after it can answer
   */
  @Nullable Outcome add(long hop, CabInput cab, boolean blinked, long askedHop) {
    boolean pressed = cab.isKeyDown() && !keyWasDown;
    keyWasDown = cab.hasKey() ? cab.isKeyDown() : keyWasDown;
    if (pressed) {
      boolean answers = hop > askedHop && !keepsRhythm(hop);
      earlierPress = answers ? LONG_AGO : press;
      press = answers ? LONG_AGO : hop;
      if (answers) {
        return Outcome.ANSWERED_BY_KEY;
      }
    }
    if (!blinked) {
      return null;
    }
    long earlier = blink;
    blink = hop - Pulse.LAG_HOPS;
    return earlier > askedHop && blink - earlier <= hopsIn(QuestionPolicy.ANSWER_WITHIN_S)
        ? Outcome.ANSWERED_BY_BLINKS
        : null;
  }

  private boolean keepsRhythm(long hop) {
    long beat = press - earlierPress;
    long pause = hop - press;
    return Math.max(beat, pause) <= hopsIn(QuestionPolicy.TAPPING_S)
        || (beat <= hopsIn(QuestionPolicy.SLOWEST_RHYTHM_S)
            && Math.abs(pause - beat) <= QuestionPolicy.RHYTHM_SHARE * beat);
  }

  void store(Stored stored) {
    keyWasDown = stored.of(keyWasDown);
    press = stored.of(press);
    earlierPress = stored.of(earlierPress);
    blink = stored.of(blink);
  }
}
