package dozewatch.dashboard.store;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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
    return store.one(
        Boolean.class,
        "SELECT EXISTS (SELECT 1 FROM sessions) AND NOT EXISTS (SELECT 1 FROM sessions WHERE NOT"
            + " replay)");
  }

  public boolean isEmpty() {
    return store.one(Boolean.class, "SELECT NOT EXISTS (SELECT 1 FROM sessions)");
  }

  public Fleet fleet(
      long fromMs, Optional<Boolean> wantsReplays, Predicate<String> isWanted, long nowMs) {
    boolean replays = wantsReplays.orElseGet(this::hasOnlyReplays);
    String totals =
        """
        SELECT subject, count(*) AS shifts, sum(watched_s) AS watched_s, sum(unwatched_s) AS unwatched_s,
          sum(dozes) AS dozes, max(last_ms) AS last_ms, max(abs(clock_ahead_s)) > 0 AS clock_was_wrong
        FROM sessions WHERE last_ms >= ? AND replay <= ? GROUP BY subject\
        """;
    List<Total> drivers =
        store.list(Total.class, totals, fromMs, replays).stream()
            .filter(total -> isWanted.test(total.subject))
            .sorted(
                Comparator.comparingDouble(Total::rank).reversed().thenComparing(Total::subject))
            .toList();
    return new Fleet(
        replays,
        store.list(Slot.class, slotsWhere("replay <= ?"), Tally.slotOf(fromMs), replays),
        drivers.size(),
        drivers.stream().limit(ROWS).toList(),
        breaks(replays, nowMs));
  }

  public Driver driver(String subject, long fromMs, Optional<Boolean> wantsReplays) {
    String neverLive = "SELECT count(*) = 0 FROM sessions WHERE subject = ? AND NOT replay";
    boolean replays = wantsReplays.orElseGet(() -> store.one(Boolean.class, neverLive, subject));
    String slots =
        slotsWhere("session_id IN (SELECT id FROM sessions WHERE subject = ? AND replay <= ?)");
    String shifts =
        """
        SELECT s.name, replay, origin_ms, s.last_ms, state, watched_s, unwatched_s, dozes, clock_ahead_s,
          origin_ms != start_ms AS clock_was_mended, a.at_ms AS closed_ms, a.name AS closed_by, a.note,
          lost AND NOT EXISTS (
            SELECT 1 FROM sessions n WHERE n.subject = s.subject AND n.name = s.name AND n.start_ms > s.start_ms
              AND abs(n.began_ms - s.heard_ms) <= ?) AS lost
        FROM sessions s LEFT JOIN acknowledgements a ON a.doze_id = s.id
        WHERE s.subject = ? AND replay <= ? AND s.last_ms >= ? ORDER BY origin_ms DESC LIMIT ?\
        """;
    // With "+ 0" the search starts from the driver, not from the whole fleet's index of times.
    String dozes =
        Dozes.SELECT
            + "WHERE s.subject = ? AND s.replay <= ? AND e.ended_ms + 0 >= ?"
            + " ORDER BY e.ended_ms + 0 DESC LIMIT ?";
    return new Driver(
        replays,
        store.list(Slot.class, slots, Tally.slotOf(fromMs), subject, replays),
        store.list(Shift.class, shifts, CARRIED_ON_WITHIN_MS, subject, replays, fromMs, ROWS),
        store.list(Doze.class, dozes, subject, replays, fromMs, ROWS),
        Questions.of(store, subject, replays, fromMs, ROWS));
  }

  private static String slotsWhere(String condition) {
    return """
    SELECT slot_ms, sum(watched_s) AS watched_s, sum(unwatched_s) AS unwatched_s, sum(dozes) AS dozes
    FROM slots WHERE slot_ms >= ? AND %s GROUP BY slot_ms ORDER BY slot_ms\
    """
        .formatted(condition);
  }

  public List<Tired> breaks(long nowMs) {
    return breaks(hasOnlyReplays(), nowMs);
  }

  /**
   * Of the drivers on the road now. Their dozes count across sessions, since a recorder may
   * restart.
   */
  private List<Tired> breaks(boolean replays, long nowMs) {
    return store.list(
        Tired.class,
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
        ROWS);
  }
}
