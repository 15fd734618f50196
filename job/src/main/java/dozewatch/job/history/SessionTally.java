package dozewatch.job.history;

import dozewatch.job.history.source.Range;
import dozewatch.kafka.SignalFaults;
import dozewatch.kafka.Unsure;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.StatusRecord;
import java.util.HashMap;
import java.util.Map;

/** What a session's statuses add up to within a range. Flink stores its public fields. */
public final class SessionTally {
  /** A session whose first status is later than this has lost its start. */
  private static final double LATE_S = 5;

  public double lastS = -1;
  public boolean wasWatched;
  public double unsureFromS = Unsure.NOT.fromS();
  public double seconds;
  public double watchedS;
  public boolean isInRange;
  public boolean hasEnded;
  public boolean wasShut;
  public int dozes;

  /** When the open doze was last seen, or -1. It outlasts its signal, until it is counted. */
  public double shutS = -1;

  /** By kind, so that each is told once. */
  public Map<String, String> warnings = new HashMap<>();

  void add(StatusRecord status, Range range) {
    double atS = status.getAt();
    long startMs = status.getSessionStart().toEpochMilli();
    double fromS = (range.fromMs() - startMs) / 1000.0;
    double toS = (range.toMs() - startMs) / 1000.0;
    if (lastS < 0 && atS > LATE_S) {
      warnings.put(
          "start",
          "its first %.0f s are missing, so the detector starts afresh there".formatted(atS));
      lastS = atS;
    }
    double beforeS = Math.max(0, lastS);
    double insideS = Math.max(0, Math.min(atS, toS) - Math.max(beforeS, fromS));
    seconds += insideS;
    watchedS += wasWatched && atS - beforeS <= Unsure.MAX_STEP_S ? insideS : 0;
    boolean isShut =
        status.getState() == DriverState.DOZING || status.getState() == DriverState.ASLEEP;
    boolean isSameDoze = shutS >= 0 && status.getDozes() == dozes;
    // A doze that is not seen again ends where its signal was lost.
    boolean wentOn = wasShut || (isShut && isSameDoze);
    if (wentOn && ((shutS < fromS && atS >= fromS) || (shutS < toS && atS >= toS))) {
      warnings.put("edge", "a doze lies across an end of the range, and is left out");
    }
    if (range.contains(status.getAtUtc())) {
      SignalFaults.of(status).forEach(warnings::putIfAbsent);
    }
    isInRange |= insideS > 0 || range.contains(status.getAtUtc());
    Unsure unsure = new Unsure(unsureFromS).next(status);
    unsureFromS = unsure.fromS();
    wasWatched = unsure.isWatchedAt(atS, status.getState().name());
    wasShut = isShut;
    shutS = isShut ? atS : isSameDoze ? shutS : -1;
    dozes = status.getDozes();
    hasEnded = status.getState() == DriverState.ENDED;
    lastS = Math.max(atS, lastS);
  }
}
