package dozewatch.fleet;

import dozewatch.kafka.Unsure;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.StatusRecord;

/**
 * How one session has been watched. The desk and the store each keep it from the statuses, so a
 * restart forgets nobody. Times are those at which the news came, or {@link #NEVER}.
 *
 * @param lost the job gave it up
 * @param heardMs of the last status
 * @param firstMs the earliest that it is known from
 * @param beganMs of the first status that told of new samples, and {@code movedMs} of the last
 * @param resumedMs when samples last came again after a silence
 * @param watchedMs when somebody could last say how the driver was
 * @param shut the eyes were shut when last seen, which was at {@code eyesMs}
 */
public record Watch(
    DriverState lastState,
    boolean lost,
    long heardMs,
    long firstMs,
    long beganMs,
    long movedMs,
    long resumedMs,
    long watchedMs,
    boolean shut,
    long eyesMs) {
  static final long NEVER = -1;

  public static final Watch NONE =
      new Watch(DriverState.UNKNOWN, false, NEVER, NEVER, NEVER, NEVER, NEVER, NEVER, false, NEVER);

  /** The job gives a session up after ten minutes. */
  private static final long LONGEST_SILENCE_MS = 660_000;

  /**
   * @param isLost the status ends a session that was given up
   * @param unsure as of this status
   * @param isFresh it tells of the present, and not of a backlog
   */
  public Watch next(
      StatusRecord status, boolean isLost, Unsure unsure, boolean isFresh, long atMs) {
    DriverState state = status.getState();
    boolean wasQuiet = lastState == DriverState.SILENT || lost;
    boolean moves =
        state != DriverState.SILENT && !isLost && !(wasQuiet && state == DriverState.ENDED);
    // A doze gives way to UNKNOWN with no loss in between only when the eyes were seen to open.
    boolean showsEyes =
        showsShut(state)
            || state == DriverState.AWAKE
            || (state == DriverState.UNKNOWN && showsShut(lastState));
    boolean isWatched = isFresh && (showsEyes || (!shut && unsure.isWatchedAt(status.getAt())));
    return new Watch(
        state,
        isLost,
        atMs,
        earlier(firstMs, moves ? atMs : lastSampleMs(status, atMs)),
        moves ? earlier(beganMs, atMs) : beganMs,
        moves ? atMs : movedMs,
        moves && wasQuiet ? atMs : resumedMs,
        isWatched ? atMs : watchedMs,
        showsEyes ? showsShut(state) : shut,
        showsEyes ? atMs : eyesMs);
  }

  static boolean showsShut(DriverState state) {
    return state == DriverState.DOZING || state == DriverState.ASLEEP;
  }

  /** By the vehicle's clock if that can be right, for a silence that began before we listened. */
  private static long lastSampleMs(StatusRecord status, long atMs) {
    long byVehicleMs = status.getSessionStart().toEpochMilli() + Math.round(status.getAt() * 1000);
    return byVehicleMs < atMs && byVehicleMs > atMs - LONGEST_SILENCE_MS ? byVehicleMs : atMs;
  }

  /** A start reads alerts from further back than statuses. */
  Watch next(AlertRecord alert, long atMs) {
    boolean opened =
        alert.getEndReason() == EndReason.EYES_OPENED
            || alert.getEndReason() == EndReason.OPENING_INFERRED;
    boolean showsEyes =
        switch (alert.getKind()) {
          case EYES_CLOSED, CLOSED_3S, CLOSED_6S, SLEEP_ONSET -> true;
          case CLEARED -> opened;
          case SIGNAL_LOST, UNKNOWN -> false;
        };
    long seenMs = showsEyes ? atMs : NEVER;
    return seenMs < eyesMs ? this : with(firstMs, watchedMs, !opened, seenMs);
  }

  /** Its samples were seen on the topic. */
  Watch sending(long atMs) {
    return with(earlier(firstMs, atMs), watchedMs, shut, eyesMs);
  }

  /** With what an earlier session knew of the same driver. */
  Watch after(Watch other) {
    Watch seen = other.eyesMs > eyesMs || (eyesMs == NEVER && other.shut) ? other : this;
    return with(
        earlier(firstMs, other.firstMs),
        Math.max(watchedMs, other.watchedMs),
        seen.shut,
        seen.eyesMs);
  }

  /** With what the store knows of the same session. */
  Watch and(Watch stored) {
    Watch newer = stored.heardMs > heardMs ? stored : this;
    return new Watch(
            newer.lastState,
            newer.lost,
            newer.heardMs,
            firstMs,
            earlier(beganMs, stored.beganMs),
            Math.max(movedMs, stored.movedMs),
            Math.max(resumedMs, stored.resumedMs),
            watchedMs,
            shut,
            eyesMs)
        .after(stored);
  }

  /** Closing settles what was known by then. Samples that come again start with a clean slate. */
  Watch closedAt(long closedMs) {
    boolean isBack = watchedMs <= closedMs && closedMs < resumedMs;
    return with(
        firstMs,
        isBack ? resumedMs : watchedMs,
        shut && eyesMs > closedMs,
        Math.max(eyesMs, closedMs));
  }

  boolean isCoveredBy(long closedMs) {
    return watchedMs <= closedMs && !shut;
  }

  /** By its producer. */
  boolean hasEnded() {
    return lastState == DriverState.ENDED && !lost;
  }

  /** Since when the driver has been unwatched, if they are. */
  long sinceMs() {
    return watchedMs == NEVER ? firstMs : watchedMs;
  }

  private Watch with(long first, long watched, boolean isShut, long seenMs) {
    return new Watch(
        lastState, lost, heardMs, first, beganMs, movedMs, resumedMs, watched, isShut, seenMs);
  }

  private static long earlier(long oneMs, long otherMs) {
    return oneMs == NEVER || otherMs == NEVER ? Math.max(oneMs, otherMs) : Math.min(oneMs, otherMs);
  }
}
