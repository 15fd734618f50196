package dozewatch.fleet;

import static dozewatch.fleet.Watch.NEVER;

import dozewatch.detection.Policy;
import dozewatch.kafka.Unsure;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the topics have said about one session. */
public final class Driver {
  private static final long STALE_MS = 5000;

  /** A silent driver's status is repeated only every ten seconds. */
  private static final long SILENT_STALE_MS = 20_000;

  /**
   * A driver as the page shows it.
   *
   * @param red past sleep onset, shut for 6 s, or shut when last seen
   * @param shutS for how long the eyes are known to have been shut; null unless a doze goes on
   * @param staleS the age of the last status; null while that is fresh
   * @param unsure the state is {@code UNKNOWN}, and still counts as watched
   * @param sharesName another vehicle sends under this driver's name
   * @param lost the state is {@code ENDED} because the job gave the session up
   * @param closed the state is {@code ENDED} because this dispatcher closed the drive
   */
  public record Row(
      SessionKey key,
      boolean replay,
      DriverState state,
      boolean red,
      @Nullable Double shutS,
      @Nullable Long staleS,
      List<String> faults,
      double perclos,
      long recentDoze1,
      long recentDoze2,
      long recentUntyped,
      List<RecentLevels.Mean> levels,
      boolean unsure,
      boolean sharesName,
      boolean lost,
      @Nullable Acknowledgement closed) {
    static final Comparator<Row> BY_URGENCY =
        Comparator.comparingInt(Row::urgency)
            .thenComparing(Row::replay)
            .thenComparing(row -> -Math.round(row.perclos * 20))
            .thenComparing(row -> row.key.subject())
            .thenComparing(row -> row.key.session());

    /** Nobody can say how this driver is now, whatever was last seen. */
    public boolean unwatched() {
      return switch (state) {
        case SILENT, NO_SIGNAL -> true;
        case UNKNOWN -> !unsure;
        case AWAKE, DOZING, ASLEEP -> staleS != null;
        case ENDED -> lost;
      };
    }

    boolean dozing() {
      return state == DriverState.DOZING && !red;
    }

    private int urgency() {
      return red ? 0 : dozing() ? 1 : unwatched() ? 2 : state == DriverState.ENDED ? 4 : 3;
    }
  }

  final RecentQuestions questions = new RecentQuestions();
  final RecentDozes dozes = new RecentDozes();
  final RecentLevels levels = new RecentLevels();
  final SessionKey key;

  /** Its key's, which is costly to work out. */
  final long id;

  private Watch watch = Watch.NONE;
  private @Nullable StatusRecord status;
  private @Nullable Acknowledgement closure;
  private long heardMs;

  /** Since when it is seen to send, while no status has come. */
  private long sendingSinceMs = NEVER;

  private boolean replay;
  private @Nullable SessionClock clock;
  private Unsure unsure = Unsure.NOT;

  Driver(SessionKey key, long nowMs) {
    this.key = key;
    id = key.id();
    heardMs = nowMs;
  }

  Watch watch() {
    return watch;
  }

  /** When the topics or a dispatcher last said anything of it. */
  long heardMs() {
    return closure == null ? heardMs : Math.max(heardMs, closure.lastMs());
  }

  /** When there was last news of its samples. */
  long movedMs() {
    return hasStatus() ? watch.movedMs() : heardMs;
  }

  long beganMs() {
    return hasStatus() ? watch.beganMs() : sendingSinceMs;
  }

  /** By how much news of a session second came late. */
  double lateS(double atS, long arrivedMs) {
    return clock == null
        ? SessionClock.lateByVehicleS(key.startMs(), atS, arrivedMs)
        : clock.lateS(key.startMs(), atS, arrivedMs);
  }

  boolean hasStatus() {
    return watch.heardMs() != NEVER;
  }

  boolean isReplay() {
    return replay;
  }

  /** It has a row once there is a status, or one is overdue. */
  boolean hasRow(long nowMs) {
    return hasStatus() || (sendingSinceMs != NEVER && nowMs - sendingSinceMs > STALE_MS);
  }

  /** The job has said its last word on it, which may be that it is lost. */
  boolean hasStopped() {
    return watch.lastState() == DriverState.ENDED;
  }

  /** Nobody has to watch it any more. */
  boolean isSettled() {
    return watch.hasEnded() || isClosed() || (replay && hasStopped());
  }

  private boolean isClosed() {
    return closure != null && !watch.hasEnded() && watch.isCoveredBy(closure.lastMs());
  }

  /** Whether the job should have sent a status, of anyone, within {@code quietMs}. */
  boolean missesJob(long quietMs) {
    if (hasStopped() || isClosed()) {
      return false;
    }
    return !hasStatus()
        || quietMs > (watch.lastState() == DriverState.SILENT ? SILENT_STALE_MS : 2 * STALE_MS);
  }

  /** Its samples were seen on the topic. */
  void sends(boolean isReplay, long atMs) {
    replay = isReplay;
    heardMs = atMs;
    sendingSinceMs = sendingSinceMs == NEVER ? atMs : sendingSinceMs;
    watch = watch.sending(atMs);
  }

  void accept(StatusRecord next, boolean isLost, long atMs) {
    // A session that comes back after it was given up starts afresh, and so does its pace.
    clock =
        clock == null || watch.lost()
            ? SessionClock.first(next.getAt(), atMs)
            : clock.next(next.getAt(), atMs);
    unsure = unsure.next(next);
    watch = watch.next(next, isLost, unsure, clock.ageMs(key.startMs(), atMs) <= STALE_MS, atMs);
    if (Watch.showsShut(next.getState())) {
      dozes.seenShut(new AlertEntry.Sighting(next.getAt(), atMs));
    }
    status = next;
    replay = next.getReplay();
    heardMs = atMs;
    dozes.judgedUntil(next.getAt());
  }

  void accept(AlertRecord alert, long atMs) {
    dozes.accept(alert);
    watch = watch.next(alert, atMs);
  }

  void recall(Watch stored) {
    watch = watch.and(stored);
  }

  void inherit(Driver earlier) {
    watch = watch.after(earlier.watch);
  }

  void close(Acknowledgement by) {
    closure = by;
    watch = watch.closedAt(by.lastMs());
  }

  Row row(boolean sharesName, long nowMs) {
    boolean isSettled = isSettled();
    // When a sample counter starts again, the session's heir is only a second or two away.
    boolean awaitsHeir = watch.lost() && !isSettled && nowMs - watch.movedMs() <= STALE_MS;
    DriverState state =
        isSettled ? DriverState.ENDED : awaitsHeir ? DriverState.UNKNOWN : watch.lastState();
    long ageMs = ageMs(nowMs);
    boolean stale =
        !isSettled
            && !hasStopped()
            && ageMs > (state == DriverState.SILENT ? SILENT_STALE_MS : STALE_MS);
    boolean shut = watch.shut() && state != DriverState.AWAKE && !isSettled;
    Double shutS = shut ? dozes.shutS() : null;
    boolean isLong = shutS != null && shutS >= Policy.CLOSED_6S_AFTER_S;
    boolean isUnsure =
        awaitsHeir ? watch.watchedMs() == watch.movedMs() : unsure.isWatchedAt(dozes.judgedS());
    return new Row(
        key,
        replay,
        state,
        state == DriverState.ASLEEP || (shut && (isLong || stale || state != DriverState.DOZING)),
        shutS,
        stale ? Long.valueOf(ageMs / 1000) : null,
        status == null ? List.of("not judged") : faults(status),
        status == null ? 0 : status.getPerclos(),
        dozes.count(DozeType.Doze1),
        dozes.count(DozeType.Doze2),
        dozes.count(DozeType.UNKNOWN),
        levels.at(dozes.judgedS()),
        state == DriverState.UNKNOWN && !stale && !shut && isUnsure,
        sharesName,
        state == DriverState.ENDED && !isSettled,
        isClosed() ? closure : null);
  }

  private long ageMs(long nowMs) {
    // A job with a backlog sends fresh statuses about old samples. Only a live pace can show that.
    if (clock != null && !replay && watch.lastState() != DriverState.SILENT) {
      return clock.ageMs(key.startMs(), nowMs);
    }
    return nowMs - (hasStatus() ? watch.heardMs() : sendingSinceMs);
  }

  private static List<String> faults(StatusRecord status) {
    List<String> faults = new ArrayList<>(0);
    if (status.getVeogQuality() == SignalQuality.UNKNOWN) {
      return List.of("VEOG and O2 are the same signal");
    }
    if (status.getVeogQuality() != SignalQuality.GOOD) {
      faults.add("VEOG " + status.getVeogQuality().name().toLowerCase(Locale.ROOT));
    }
    if (status.getEegQuality() != SignalQuality.GOOD) {
      faults.add("O2 " + status.getEegQuality().name().toLowerCase(Locale.ROOT));
    }
    if (status.getVeogInverted()) {
      faults.add("VEOG inverted?");
    }
    if (status.getUnitSuspect()) {
      faults.add("wrong unit?");
    }
    return faults;
  }
}
