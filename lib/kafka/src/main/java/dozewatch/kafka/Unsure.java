package dozewatch.kafka;

import dozewatch.schemas.DriverState;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.Set;

/**
 * The state {@code UNKNOWN} on a good signal. The detector is judging and would warn of a closure
 * that it sees, so for a while this counts as watched.
 *
 * @param fromS since when, in session seconds; negative while the driver is not unsure
 */
public record Unsure(double fromS) {
  public static final Unsure NOT = new Unsure(-1);

  /** Statuses come every second; a longer step is a gap. */
  public static final double MAX_STEP_S = 3;

  private static final double WATCHED_FOR_S = 120;
  private static final Set<String> WATCHED = Set.of("AWAKE", "DOZING", "ASLEEP");

  public Unsure next(StatusRecord status) {
    boolean isUnsure =
        status.getState() == DriverState.UNKNOWN
            && status.getVeogQuality() == SignalQuality.GOOD
            && status.getEegQuality() == SignalQuality.GOOD
            && !status.getVeogInverted()
            && !status.getUnitSuspect();
    if (!isUnsure) {
      return NOT;
    }
    return fromS < 0 ? new Unsure(status.getAt()) : this;
  }

  /** Whether the time after a status with this state counts as watched. */
  public boolean isWatchedAt(double atS, String state) {
    return WATCHED.contains(state) || isWatchedAt(atS);
  }

  public boolean isWatchedAt(double atS) {
    return fromS >= 0 && atS - fromS < WATCHED_FOR_S;
  }
}
