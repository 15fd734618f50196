package dozewatch.detection.episode;

import dozewatch.detection.Session;
import dozewatch.detection.signal.Quality;

/**
 * A session at one moment.
 *
 * @param perclos the share of the last minute spent in dozes
 * @param dozes episodes finished so far
 * @param isLost whether the session has ended by being given up
 */
public record Status(
    Session session,
    double at,
    State state,
    Quality veogQuality,
    Quality eegQuality,
    boolean veogInverted,
    boolean unitSuspect,
    double perclos,
    int dozes,
    boolean isLost)
    implements Finding {

  /** Stored by ordinal: add new ones at the end. */
  public enum State {
    AWAKE,
    DOZING,
    ASLEEP,
    NO_SIGNAL,
    SILENT,
    ENDED,
    /** The signal is usable, but has not shown whether the eyes are open. */
    UNKNOWN
  }
}
