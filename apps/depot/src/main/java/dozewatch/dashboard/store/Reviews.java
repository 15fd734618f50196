package dozewatch.dashboard.store;

import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The review queue and its verdicts. */
public record Reviews(Store store) {
  public record Progress(long waiting, long real, long wrong, long unsure) {}

  /** The newest clip without a verdict; those of replays come last. */
  public Optional<Long> next(boolean replays) {
    return newest(false).or(() -> replays ? newest(true) : Optional.empty());
  }

  private Optional<Long> newest(boolean replay) {
    String sql =
        "SELECT doze_id FROM clips WHERE reviewed = FALSE AND replay = ? ORDER BY heard_ms DESC"
            + " LIMIT 1";
    return store.list(Long.class, sql, replay).stream().findFirst();
  }

  public Progress progress(boolean replays) {
    String sql =
        """
        SELECT (SELECT count(*) FROM clips WHERE reviewed = FALSE AND replay <= ?) AS waiting,
          count(*) FILTER (WHERE verdict = 'REAL') AS real,
          count(*) FILTER (WHERE verdict = 'FALSE') AS wrong,
          count(*) FILTER (WHERE verdict = 'UNSURE') AS unsure
        FROM verdicts WHERE replay <= ?\
        """;
    return store.one(Progress.class, sql, replays, replays);
  }

  /**
   * Replaces an earlier verdict. A false doze leaves the driver's totals. Returns whether there is
   * such a doze.
   */
  public boolean judge(long dozeId, Verdict verdict, long nowMs) {
    return store.write(
        db -> {
          Optional<Doze> found = Dozes.find(db, dozeId);
          found.ifPresent(doze -> judge(db, doze, verdict, nowMs));
          return found.isPresent();
        });
  }

  private static void judge(Handle db, Doze doze, Verdict verdict, long nowMs) {
    String upsert =
        """
        INSERT INTO verdicts VALUES (?, ?, ?, ?)
        ON CONFLICT (doze_id) DO UPDATE SET verdict = excluded.verdict, at_ms = excluded.at_ms\
        """;
    db.execute(upsert, doze.dozeId(), doze.replay(), verdict.name(), nowMs);
    db.execute("UPDATE clips SET reviewed = TRUE WHERE doze_id = ?", doze.dozeId());
    int change = (doze.verdict() == Verdict.FALSE ? 1 : 0) - (verdict == Verdict.FALSE ? 1 : 0);
    db.execute("UPDATE sessions SET dozes = dozes + ? WHERE id = ?", change, doze.key().id());
    db.execute(
        "UPDATE slots SET dozes = dozes + ? WHERE session_id = ? AND slot_ms = ?",
        change,
        doze.key().id(),
        Tally.slotOf(doze.originMs() + Math.round(doze.ed() * 1000)));
  }

  /** Those judged real or false whose clip is still there. */
  public List<Doze> decided() {
    return store.list(
        Doze.class,
        Dozes.SELECT
            + """
            JOIN clips c ON c.doze_id = e.doze_id WHERE c.reviewed = TRUE AND v.verdict IN ('REAL', 'FALSE')
            ORDER BY s.subject, s.start_ms, e.sd\
            """);
  }
}
