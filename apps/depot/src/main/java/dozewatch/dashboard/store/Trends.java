package dozewatch.dashboard.store;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What the history pages show. Dozes that a review found false are not counted. */
public record Trends(Store store) {
  private static final long HOUR_MS = 3_600_000;
  private static final int ROWS = 200;
  private static final int BREAK_AFTER_DOZES = 3;
  private static final double BREAK_AFTER_SHUT_S = 6;
  private static final double BREAK_AFTER_DRIVING_S = 4.5 * 3600;
  private static final long STILL_DRIVING_MS = HOUR_MS / 4;
  private static final long CARRIED_ON_WITHIN_MS = 10_000;

  public record Slot(long slotMs, double watchedS, double unwatchedS, long dozes) {}

  public record Total(
      String subject,
      long shifts,
      double watchedS,
      double unwatchedS,
      long dozes,
      long lastMs,
      boolean clockWasWrong) {
    /** A few minutes of driving must not put a driver at the top. */
    double rank() {
      return dozes / Math.max(watchedS, 1800);
    }
  }

  /**
   * @param dozes those of the last hour, as is {@code longestS}
   */
  public record Tired(String subject, long dozes, double longestS, double drivingS) {}

  /**
   * @param lost the job gave it up, and no session of its name carried on at once
   * @param closedMs when a dispatcher closed it, who is {@code closedBy}
   */
  public record Shift(
      String name,
      boolean replay,
      long originMs,
      long lastMs,
      String state,
      double watchedS,
      double unwatchedS,
      long dozes,
      double clockAheadS,
      boolean clockWasMended,
      boolean lost,
      @Nullable Long closedMs,
      @Nullable String closedBy,
      @Nullable String note) {}

  /**
   * @param drivers the first of {@code matching}, most dozes per hour first
   */
  public record Fleet(
      boolean replays, List<Slot> slots, int matching, List<Total> drivers, List<Tired> breaks) {}

  public record Driver(
      boolean replays,
      List<Slot> slots,
      List<Shift> shifts,
      List<Doze> dozes,
      Questions questions) {}

  public boolean hasOnlyReplays() {
    return store.read(
        db ->
            db.select(
                    "SELECT EXISTS (SELECT 1 FROM sessions) AND NOT EXISTS (SELECT 1 FROM sessions"
                        + " WHERE NOT replay)")
                .mapTo(Boolean.class)
                .one());
  }

  public boolean isEmpty() {
    return store.read(
        db -> db.select("SELECT NOT EXISTS (SELECT 1 FROM sessions)").mapTo(Boolean.class).one());
  }

  public Fleet fleet(
      long fromMs, Optional<Boolean> wantsReplays, Predicate<String> isWanted, long nowMs) {
    boolean replays = wantsReplays.orElseGet(this::hasOnlyReplays);
    return store.read(
        db -> {
          List<Total> drivers =
              Rows.of(
                      Total.class,
                      db,
                      """
                      SELECT subject, count(*) AS shifts, sum(watched_s) AS watched_s, sum(unwatched_s) AS unwatched_s,
                        sum(dozes) AS dozes, max(last_ms) AS last_ms, max(abs(clock_ahead_s)) > 0 AS clock_was_wrong
                      FROM sessions WHERE last_ms >= ? AND replay <= ? GROUP BY subject\
                      """,
                      fromMs,
                      replays)
                  .filter(total -> isWanted.test(total.subject))
                  .list()
                  .stream()
                  .sorted(
                      Comparator.comparingDouble(Total::rank)
                          .reversed()
                          .thenComparing(Total::subject))
                  .toList();
          return new Fleet(
              replays,
              slots(db, "replay <= ?", fromMs, replays),
              drivers.size(),
              drivers.stream().limit(ROWS).toList(),
              breaks(db, replays, nowMs));
        });
  }

  public Driver driver(String subject, long fromMs, Optional<Boolean> wantsReplays) {
    return store.read(
        db -> {
          boolean replays =
              wantsReplays.orElseGet(
                  () ->
                      db.select(
                              "SELECT count(*) = 0 FROM sessions WHERE subject = ? AND NOT replay",
                              subject)
                          .mapTo(Boolean.class)
                          .one());
          return new Driver(
              replays,
              slots(
                  db,
                  "session_id IN (SELECT id FROM sessions WHERE subject = ? AND replay <= ?)",
                  fromMs,
                  subject,
                  replays),
              Rows.of(
                      Shift.class,
                      db,
                      """
                      SELECT s.name, replay, origin_ms, s.last_ms, state, watched_s, unwatched_s, dozes, clock_ahead_s,
                        origin_ms != start_ms AS clock_was_mended, a.at_ms AS closed_ms, a.name AS closed_by, a.note,
                        lost AND NOT EXISTS (
                          SELECT 1 FROM sessions n WHERE n.subject = s.subject AND n.name = s.name AND n.start_ms > s.start_ms
                            AND abs(n.began_ms - s.heard_ms) <= ?) AS lost
                      FROM sessions s LEFT JOIN acknowledgements a ON a.doze_id = s.id
                      WHERE s.subject = ? AND replay <= ? AND s.last_ms >= ? ORDER BY origin_ms DESC LIMIT ?\
                      """,
                      CARRIED_ON_WITHIN_MS,
                      subject,
                      replays,
                      fromMs,
                      ROWS)
                  .list(),
              // With "+ 0" the search starts from the driver, not from the whole fleet's index of
              // times.
              Rows.of(
                      Doze.class,
                      db,
                      Dozes.SELECT
                          + "WHERE s.subject = ? AND s.replay <= ? AND e.ended_ms + 0 >= ? ORDER BY"
                          + " e.ended_ms + 0 DESC LIMIT ?",
                      subject,
                      replays,
                      fromMs,
                      ROWS)
                  .list(),
              Questions.of(db, subject, replays, fromMs, ROWS));
        });
  }

  public List<Tired> breaks(long nowMs) {
    boolean replays = hasOnlyReplays();
    return store.read(db -> breaks(db, replays, nowMs));
  }

  private static List<Slot> slots(Handle db, String condition, long fromMs, Object... values) {
    return Rows.of(
            Slot.class,
            db,
            "SELECT slot_ms, sum(watched_s) AS watched_s, sum(unwatched_s) AS unwatched_s,"
                + " sum(dozes) AS dozes FROM slots WHERE slot_ms >= ? AND "
                + condition
                + " GROUP BY slot_ms ORDER BY slot_ms",
            Stream.concat(Stream.of(Tally.slotOf(fromMs)), Arrays.stream(values)).toArray())
        .list();
  }

  /**
   * Of the drivers on the road now. Their dozes count across sessions, since a recorder may
   * restart.
   */
  private static List<Tired> breaks(Handle db, boolean replays, long nowMs) {
    return Rows.of(
            Tired.class,
            db,
            """
            WITH driving AS (
              SELECT subject, max(judged_s) AS driving_s FROM sessions
              WHERE last_ms >= ? AND state != 'ENDED' AND replay <= ? GROUP BY subject),
            dozed AS (
              SELECT s.subject, count(*) AS dozes, max(e.ed - e.sd) AS longest_s
              FROM episodes e JOIN sessions s ON s.id = e.session_id LEFT JOIN verdicts v ON v.doze_id = e.doze_id
              WHERE e.ended_ms >= ? AND s.replay <= ? AND coalesce(v.verdict, '') != 'FALSE' GROUP BY s.subject)
            SELECT driving.subject, coalesce(dozes, 0) AS dozes, coalesce(longest_s, 0) AS longest_s, driving_s
            FROM driving LEFT JOIN dozed ON dozed.subject = driving.subject
            WHERE dozes >= ? OR longest_s >= ? OR driving_s >= ?
            ORDER BY 2 DESC, 3 DESC, 4 DESC LIMIT ?\
            """,
            nowMs - STILL_DRIVING_MS,
            replays,
            nowMs - HOUR_MS,
            replays,
            BREAK_AFTER_DOZES,
            BREAK_AFTER_SHUT_S,
            BREAK_AFTER_DRIVING_S,
            ROWS)
        .list();
  }
}
