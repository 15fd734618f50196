package dozewatch.dashboard.store;

import dozewatch.dashboard.fleet.Acknowledgement;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;

/** The stored episodes, with their alerts and acknowledgements. */
public record Dozes(Store store) {
  static final String SELECT =
      """
      SELECT e.doze_id, s.subject, s.name AS session, s.start_ms, s.origin_ms, s.replay, e.id, e.type, e.sd, e.sa, e.ea, e.ed,
        e.confidence, e.model_version, e.end_reason, v.verdict, a.at_ms AS acknowledged_ms, a.note
      FROM sessions s JOIN episodes e ON e.session_id = s.id
        LEFT JOIN verdicts v ON v.doze_id = e.doze_id
        LEFT JOIN acknowledgements a ON a.doze_id = e.doze_id
      """;

  public record Raised(String kind, double atS) {}

  /**
   * Those whose {@code sd_utc} lies from {@code from} up to {@code to}, driver by driver and in
   * order of time.
   */
  public void list(
      Optional<String> subject,
      Optional<Instant> from,
      Optional<Instant> to,
      Consumer<Stream<Doze>> reader) {
    String sql =
        SELECT
            + "WHERE s.start_ms + round(e.sd * 1000) >= :from AND s.start_ms + round(e.sd * 1000) <"
            + " :to"
            + (subject.isPresent() ? " AND s.subject = :subject" : "")
            + " ORDER BY s.subject, s.start_ms, s.name, e.sd";
    // PostgreSQL streams only within a transaction.
    store.read(
        handle ->
            handle.inTransaction(
                db -> {
                  Query query =
                      db.createQuery(sql)
                          .setFetchSize(2000)
                          .bind("from", from.map(Instant::toEpochMilli).orElse(Long.MIN_VALUE))
                          .bind("to", to.map(Instant::toEpochMilli).orElse(Long.MAX_VALUE));
                  subject.ifPresent(name -> query.bind("subject", name));
                  query.map(ConstructorMapper.of(Doze.class)).useStream(reader::accept);
                  return true;
                }));
  }

  public Optional<Doze> find(long dozeId) {
    return store.read(
        db -> Rows.of(Doze.class, db, SELECT + "WHERE e.doze_id = ?", dozeId).findOne());
  }

  /** Those of its session that reach into a span, itself included. */
  public List<Doze> around(Doze doze, double fromS, double toS) {
    return store.read(
        db ->
            Rows.of(
                    Doze.class,
                    db,
                    SELECT + "WHERE s.id = ? AND e.sd < ? AND e.ed > ? ORDER BY e.sd",
                    doze.key().id(),
                    toS,
                    fromS)
                .list());
  }

  public List<Raised> alertsOf(Doze doze) {
    return store.read(
        db ->
            Rows.of(
                    Raised.class,
                    db,
                    "SELECT kind, at_s FROM alerts WHERE session_id = ? AND doze_id = ? ORDER BY"
                        + " at_s, kind DESC",
                    doze.key().id(),
                    doze.dozeId())
                .list());
  }

  /** The first for a doze stands. */
  public void acknowledge(Collection<Acknowledgement> acknowledgements) {
    store.write(
        db -> {
          PreparedBatch rows =
              db.prepareBatch(
                  "INSERT INTO acknowledgements VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING");
          acknowledgements.forEach(a -> rows.add(a.dozeId(), a.subject(), a.atMs(), a.note()));
          return rows.execute();
        });
  }

  public List<Acknowledgement> acknowledgedSince(long ms) {
    return store.read(
        db ->
            Rows.of(
                    Acknowledgement.class,
                    db,
                    "SELECT * FROM acknowledgements WHERE at_ms >= ? ORDER BY at_ms",
                    ms)
                .list());
  }
}
