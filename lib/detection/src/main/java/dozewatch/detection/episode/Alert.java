package dozewatch.detection.episode;

import dozewatch.detection.Session;
import java.util.Locale;
import java.util.Optional;

/**
 * A warning during a doze.
 *
 * @param at how much signal it took to decide, the resampler's look-ahead included
 * @param isRepeat the doze has had an alert of this kind before
 */
public record Alert(
    Session session,
    String episodeId,
    Kind kind,
    double sd,
    double at,
    boolean isRepeat,
    Optional<EndReason> endReason)
    implements Finding {

  /** Only SIGNAL_LOST can repeat within a doze. Stored by ordinal: add new ones at the end. */
  public enum Kind {
    EYES_CLOSED,
    SLEEP_ONSET,
    CLOSED_3S,
    CLOSED_6S,
    SIGNAL_LOST,
    CLEARED
  }

  public String id() {
    String id = episodeId + ":" + kind.name().toLowerCase(Locale.ROOT);
    // By its time and not by a count, which would depend on the silences that the job noticed.
    return isRepeat ? id + ":" + Math.round(at * 1000) : id;
  }
}
