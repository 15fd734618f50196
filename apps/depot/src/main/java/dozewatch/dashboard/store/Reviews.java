package dozewatch.dashboard.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The review queue and its verdicts. */
public record Reviews(Store store) {
  public record Progress(long waiting, long real, long wrong, long unsure) {}

  public record Count(Verdict verdict, long count) {}

  /** The newest clip without a verdict; those of replays come last. */
  public Optional<Long> next(boolean replays) {
    return newest(false).or(() -> replays ? newest(true) : Optional.empty());
  }

  private Optional<Long> newest(boolean replay) {
    return store.read(
        db ->
            db.select(
                    "SELECT doze_id FROM clips WHERE reviewed = FALSE AND replay = ? ORDER BY"
                        + " heard_ms DESC LIMIT 1",
                    replay)
                .mapTo(Long.class)
                .findOne());
  }

  public Progress progress(boolean replays) {
    return store.read(
        db -> {
          Map<Verdict, Long> counts =
              Rows.of(
                      Count.class,
                      db,
                      "SELECT verdict, count(*) AS count FROM verdicts WHERE replay <= ? GROUP BY"
                          + " verdict",
                      replays)
                  .collectToMap(Count::verdict, Count::count);
          return new Progress(
              db.select(
                      "SELECT count(*) FROM clips WHERE reviewed = FALSE AND replay <= ?", replays)
                  .mapTo(Long.class)
                  .one(),
              counts.getOrDefault(Verdict.REAL, 0L),
              counts.getOrDefault(Verdict.FALSE, 0L),
              counts.getOrDefault(Verdict.UNSURE, 0L));
        });
  }

  /**
   * Replaces an earlier verdict. A false doze leaves the driver's totals. Returns whether there is
   * such a doze.
   */
  public boolean judge(long dozeId, Verdict verdict, long nowMs) {
    return store.write(
        db -> {
          Optional<Doze> found =
              Rows.of(Doze.class, db, Dozes.SELECT + "WHERE e.doze_id = ?", dozeId).findOne();
          found.ifPresent(
              doze -> {
                db.execute(
                    "INSERT INTO verdicts VALUES (?, ?, ?, ?) ON CONFLICT (doze_id) DO UPDATE SET"
                        + " verdict = excluded.verdict, at_ms = excluded.at_ms",
                    dozeId,
                    doze.replay(),
                    verdict.name(),
                    nowMs);
                db.execute("UPDATE clips SET reviewed = TRUE WHERE doze_id = ?", dozeId);
                int change =
                    (doze.verdict() == Verdict.FALSE ? 1 : 0) - (verdict == Verdict.FALSE ? 1 : 0);
                db.execute(
                    "UPDATE sessions SET dozes = dozes + ? WHERE id = ?", change, doze.key().id());
                db.execute(
                    "UPDATE slots SET dozes = dozes + ? WHERE session_id = ? AND slot_ms = ?",
                    change,
                    doze.key().id(),
                    Tally.slotOf(doze.originMs() + Math.round(doze.ed() * 1000)));
              });
          return found.isPresent();
        });
  }

  /** Those judged real or false whose clip is still there. */
  public List<Doze> decided() {
    return store.read(
        db ->
            Rows.of(
                    Doze.class,
                    db,
                    Dozes.SELECT
                        + """
                        JOIN clips c ON c.doze_id = e.doze_id WHERE c.reviewed = TRUE AND v.verdict IN ('REAL', 'FALSE')
                        ORDER BY s.subject, s.start_ms, e.sd\
                        """)
                .list());
  }
}
