package dozewatch.fleet;

/**
 * When a live session's seconds pass by our own clock, going by when its statuses arrive. Neither
 * the vehicle's clock nor the headset's rate can be trusted for that.
 *
 * @param originMs the earliest that the session can have started
 * @param atS of the last status
 * @param rushedMs when statuses last came faster than they can be recorded, as a backlog's do
 */
public record SessionClock(double originMs, double atS, long rushedMs) {
  /** A Cyton can run 2.5% slow. A job that falls behind more gently than this passes for one. */
  private static final double DRIFT = 0.03;

  private static final long RUSH_MS = 500;
  private static final long RUSH_LASTS_MS = 2000;
  private static final long STEADY_AFTER_MS = 30_000;
  private static final long LONGEST_BACKLOG_MS = 86_400_000;
  private static final double LATE_FROM_S = 5;
  private static final double WRONG_FROM_S = 120;

  public static SessionClock first(double atS, long heardMs) {
    return new SessionClock(heardMs - atS * 1000, atS, heardMs - RUSH_LASTS_MS);
  }

  public SessionClock next(double nextS, long heardMs) {
    double seenMs = heardMs - nextS * 1000;
    return new SessionClock(
        Math.min(seenMs, originMs + DRIFT * 1000 * Math.max(0, nextS - atS)),
        nextS,
        seenMs < originMs - RUSH_MS ? heardMs : rushedMs);
  }

  /** How old the last status's signal is. */
  long ageMs(long startMs, long nowMs) {
    double fromMs = goesByVehicle(startMs, nowMs) ? startMs : originMs;
    return Math.round(nowMs - fromMs - atS * 1000);
  }

  /** By how much news of a session second came late; 0 unless it surely did. */
  public double lateS(long startMs, double newsS, long heardMs) {
    return goesByVehicle(startMs, heardMs)
        ? lateByVehicleS(startMs, newsS, heardMs)
        : beyondDoubt((heardMs - originMs) / 1000 - newsS, Math.abs(newsS - atS));
  }

  /** As {@link #lateS}, with no status to go by. */
  public static double lateByVehicleS(long startMs, double newsS, long heardMs) {
    double lateS = (heardMs - startMs) / 1000.0 - newsS;
    return lateS * 1000 > LONGEST_BACKLOG_MS ? 0 : beyondDoubt(lateS, newsS);
  }

  private static double beyondDoubt(double lateS, double driftedOverS) {
    return lateS > LATE_FROM_S + DRIFT * driftedOverS ? lateS : 0;
  }

  /** A backlog's statuses show only that the session began earlier still. */
  private boolean goesByVehicle(long startMs, long nowMs) {
    return nowMs - rushedMs < RUSH_LASTS_MS
        && startMs < originMs
        && originMs - startMs < LONGEST_BACKLOG_MS;
  }

  /** How far the vehicle's clock is ahead; 0 unless it is surely wrong. */
  public double vehicleAheadS(long startMs, long heardMs) {
    double aheadS = (startMs - originMs) / 1000;
    // Samples that were held up also look like a slow clock, but do not keep a live pace.
    boolean isSure = aheadS > 0 || heardMs - rushedMs > STEADY_AFTER_MS;
    return isSure && Math.abs(aheadS) > WRONG_FROM_S + DRIFT * atS ? aheadS : 0;
  }
}
