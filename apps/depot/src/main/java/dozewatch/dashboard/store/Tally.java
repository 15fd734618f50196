package dozewatch.dashboard.store;

import dozewatch.fleet.SessionClock;
import dozewatch.fleet.Watch;
import dozewatch.kafka.Unsure;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.StatusRecord;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.Nested;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** What a batch of records adds to one session's totals. */
final class Tally {
  /** Half an hour, so that the hours of nearly every time zone are made of whole slots. */
  static final long SLOT_MS = 1_800_000;

  private static final long YEAR_2001_MS = 978_307_200_000L;
  private static final long DAY_MS = 86_400_000;

  /** Where the stored totals stop. */
  public record Mark(
      long id,
      long originMs,
      long lastMs,
      String state,
      double judgedS,
      double arrivalOriginMs,
      long rushedMs,
      double unsureFromS,
      double clockAheadS,
      @Nested Watch watch) {}

  private static final class Sums {
    double watchedS;
    double unwatchedS;
    int dozes;
  }

  private final TimedResult first;
  private final long id;
  private final long originMs;
  private final Map<Long, Sums> slots = new HashMap<>();
  private long lastMs;
  private String state;
  private double judgedS;
  private Optional<SessionClock> clock;
  private Unsure unsure;
  private double clockAheadS;
  private Watch watch;

  Tally(TimedResult first, @Nullable Mark stored) {
    this.first = first;
    id = first.key().id();
    originMs = stored == null ? origin(first) : stored.originMs;
    lastMs = stored == null ? originMs : stored.lastMs;
    state = stored == null ? "" : stored.state;
    judgedS = stored == null ? 0 : stored.judgedS;
    clock =
        Optional.ofNullable(stored)
            .filter(mark -> mark.rushedMs != 0)
            .map(mark -> new SessionClock(mark.arrivalOriginMs, mark.judgedS, mark.rushedMs));
    unsure = stored == null ? Unsure.NOT : new Unsure(stored.unsureFromS);
    clockAheadS = stored == null ? (first.key().startMs() - originMs) / 1000.0 : stored.clockAheadS;
    watch = stored == null ? Watch.NONE : stored.watch;
  }

  private static long origin(TimedResult first) {
    long startMs = first.key().startMs();
    boolean clockIsSet = startMs >= YEAR_2001_MS && startMs <= first.heardMs() + DAY_MS;
    return clockIsSet ? startMs : first.heardMs() - Math.round(first.atS() * 1000);
  }

  long id() {
    return id;
  }

  long msAt(double seconds) {
    return originMs + Math.round(seconds * 1000);
  }

  static long slotOf(long ms) {
    return ms - Math.floorMod(ms, SLOT_MS);
  }

  void add(StatusRecord status, boolean isLost, long heardMs) {
    count(status, heardMs);
    // By Kafka's time, since a session that comes back may count its seconds from zero again.
    if (heardMs >= watch.heardMs()) {
      watch = watch.next(status, isLost, unsure, true, heardMs);
    }
  }

  /** A status that comes again adds nothing, since time counts only beyond the last one. */
  private void count(StatusRecord status, long heardMs) {
    double atS = status.getAt();
    if (atS < judgedS || (atS == judgedS && state.equals("ENDED"))) {
      return;
    }
    boolean isStep = atS - judgedS <= Unsure.MAX_STEP_S;
    // Of a session that began before the topic's oldest record, the start is not known.
    if (isStep || !state.isEmpty()) {
      spend(judgedS, atS, isStep && unsure.isWatchedAt(judgedS, state));
    }
    judgedS = atS;
    state = status.getState().name();
    lastMs = Math.max(lastMs, msAt(atS));
    unsure = unsure.next(status);
    SessionClock now =
        clock
            .map(known -> known.next(atS, heardMs))
            .orElseGet(() -> SessionClock.first(atS, heardMs));
    clock = Optional.of(now);
    // Repeats of a silent session's status keep no pace, and say nothing of its clock.
    if (clockAheadS == 0 && !state.equals("SILENT") && !state.equals("ENDED")) {
      clockAheadS = now.vehicleAheadS(first.key().startMs(), heardMs);
    }
  }

  /** Empty before the first status. */
  Optional<Double> lateS(double atS, long heardMs) {
    return clock.map(known -> known.lateS(first.key().startMs(), atS, heardMs));
  }

  private void spend(double fromS, double toS, boolean watched) {
    for (long ms = msAt(fromS); ms < msAt(toS); ms = slotOf(ms) + SLOT_MS) {
      double seconds = (Math.min(msAt(toS), slotOf(ms) + SLOT_MS) - ms) / 1000.0;
      Sums sums = sumsAt(ms);
      sums.watchedS += watched ? seconds : 0;
      sums.unwatchedS += watched ? 0 : seconds;
    }
  }

  void add(EpisodeRecord episode) {
    sumsAt(msAt(episode.getEd())).dozes++;
    lastMs = Math.max(lastMs, msAt(episode.getEd()));
  }

  private Sums sumsAt(long ms) {
    return slots.computeIfAbsent(slotOf(ms), unused -> new Sums());
  }

  static void save(Handle db, Collection<Tally> tallies) {
    PreparedBatch sessions =
        db.prepareBatch(
            """
            INSERT INTO sessions VALUES (
              :id, :subject, :session, :startMs, :replay, :originMs, :lastMs, :state, :judgedS,
              :watchedS, :unwatchedS, :dozes, :arrivalOriginMs, :rushedMs, :unsureFromS, :clockAheadS,
              :lastState, :lost, :heardMs, :firstMs, :beganMs, :movedMs, :resumedMs, :watchedMs, :shut, :eyesMs)
            ON CONFLICT (id) DO UPDATE SET
              last_ms = excluded.last_ms, state = excluded.state, judged_s = excluded.judged_s,
              arrival_origin_ms = excluded.arrival_origin_ms, rushed_ms = excluded.rushed_ms,
              unsure_from_s = excluded.unsure_from_s, clock_ahead_s = excluded.clock_ahead_s,
              last_state = excluded.last_state, lost = excluded.lost, heard_ms = excluded.heard_ms,
              first_ms = excluded.first_ms, began_ms = excluded.began_ms, moved_ms = excluded.moved_ms,
              resumed_ms = excluded.resumed_ms, watched_ms = excluded.watched_ms,
              shut = excluded.shut, eyes_ms = excluded.eyes_ms,
              watched_s = sessions.watched_s + excluded.watched_s,
              unwatched_s = sessions.unwatched_s + excluded.unwatched_s,
              dozes = sessions.dozes + excluded.dozes\
            """);
    PreparedBatch slots =
        db.prepareBatch(
            """
            INSERT INTO slots VALUES (?, ?, ?, ?, ?, ?)
            ON CONFLICT (session_id, slot_ms) DO UPDATE SET
              watched_s = slots.watched_s + excluded.watched_s,
              unwatched_s = slots.unwatched_s + excluded.unwatched_s,
              dozes = slots.dozes + excluded.dozes\
            """);
    tallies.forEach(tally -> tally.addTo(sessions, slots));
    sessions.execute();
    slots.execute();
  }

  private void addTo(PreparedBatch sessionRows, PreparedBatch slotRows) {
    var all = new Sums();
    slots.forEach(
        (slotMs, sums) -> {
          slotRows.add(id, slotMs, first.replay(), sums.watchedS, sums.unwatchedS, sums.dozes);
          all.watchedS += sums.watchedS;
          all.unwatchedS += sums.unwatchedS;
          all.dozes += sums.dozes;
        });
    sessionRows
        .bindMethods(first.key())
        .bindMethods(watch)
        .bind("replay", first.replay())
        .bind("originMs", originMs)
        .bind("lastMs", lastMs)
        .bind("state", state)
        .bind("judgedS", judgedS)
        .bind("watchedS", all.watchedS)
        .bind("unwatchedS", all.unwatchedS)
        .bind("dozes", all.dozes)
        .bind("arrivalOriginMs", clock.map(SessionClock::originMs).orElse(0.0))
        .bind("rushedMs", clock.map(SessionClock::rushedMs).orElse(0L))
        .bind("unsureFromS", unsure.fromS())
        .bind("clockAheadS", first.replay() ? 0.0 : clockAheadS)
        .add();
  }
}
