package dozewatch.detection.episode;

import dozewatch.detection.Session;
import java.util.Optional;

/**
 * A chime that the driver must answer. It is told when it is asked, and again with its outcome.
 *
 * @param at how much signal it took to ask, the resampler's look-ahead included
 * @param waitedS from then to the outcome
 * @param episodeId of the doze that began because it went unanswered
 */
public record Question(
    Session session,
    String id,
    double at,
    Cause cause,
    Outcome outcome,
    double waitedS,
    Optional<String> episodeId)
    implements Finding {

  /** Stored by ordinal: add new ones at the end. */
  public enum Cause {
    WEAK_EVIDENCE,
    NO_SIGN,
    /** The cab chimed by itself: as a lesson, or because its detector knows another past. */
    CAB
  }

  public enum Outcome {
    PENDING,
    ANSWERED_BY_KEY,
    ANSWERED_BY_BLINKS,
    UNANSWERED,
    /** An alarm came first, the signal or the session ended, or the cab did not chime. */
    WITHDRAWN
  }

  public boolean isAnswered() {
    return outcome == Outcome.ANSWERED_BY_KEY || outcome == Outcome.ANSWERED_BY_BLINKS;
  }
}
