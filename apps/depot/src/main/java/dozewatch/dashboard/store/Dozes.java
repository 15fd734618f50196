package dozewatch.dashboard.store;

import dozewatch.fleet.Acknowledgement;
import dozewatch.fleet.SessionClock;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** The stored episodes, with their alerts and acknowledgements. */
public record Dozes(Store store) {
  static final String SELECT =
      """
      SELECT e.doze_id, s.subject, s.name AS session, s.start_ms, s.origin_ms, s.replay, e.id, e.type, e.sd, e.sa, e.ea, e.ed,
        e.confidence, e.model_version, e.end_reason, v.verdict, a.at_ms AS acknowledged_ms, a.note,
        a.name AS acknowledged_by, EXISTS (SELECT 1 FROM questions q WHERE q.doze_id = e.doze_id) AS unanswered
      FROM sessions s JOIN episodes e ON e.session_id = s.id
        LEFT JOIN verdicts v ON v.doze_id = e.doze_id
        LEFT JOIN acknowledgements a ON a.doze_id = e.doze_id
      """;

  /**
   * @param lateS by how much it reached Kafka late; 0 unless it surely did
   */
  public record Raised(String kind, double atS, double lateS) {}

  public record StoredAlert(String kind, double atS, long heardMs, @Nullable Double lateS) {}

  /**
   * Those whose {@code sd_utc} lies from {@code from} up to {@code to}, driver by driver and in
   * order of time.
   */
  public void list(
      Optional<String> subject,
      Optional<Instant> from,
      Optional<Instant> to,
      Consumer<Stream<Doze>> reader) {
    long fromMs = from.map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
    long toMs = to.map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
    stream(
        "s.start_ms + round(e.sd * 1000) >= :from AND s.start_ms + round(e.sd * 1000) < :to",
        Map.of("from", fromMs, "to", toMs),
        subject,
        reader);
  }

  /** As {@link #list}, for a period of the history page, which mends a clock that was never set. */
  public void since(
      Optional<String> subject, long fromMs, boolean replays, Consumer<Stream<Doze>> reader) {
    stream(
        "e.ended_ms + 0 >= :from AND s.replay <= :replays",
        Map.of("from", fromMs, "replays", replays),
        subject,
        reader);
  }

  private void stream(
      String condition,
      Map<String, ?> values,
      Optional<String> subject,
      Consumer<Stream<Doze>> reader) {
    String sql =
        SELECT
            + "WHERE "
            + condition
            + (subject.isPresent() ? " AND s.subject = :subject" : "")
            + " ORDER BY s.subject, s.start_ms, s.name, e.sd";
    // PostgreSQL streams only within a transaction.
    store.read(
        handle ->
            handle.inTransaction(
                db -> {
                  Query query = db.createQuery(sql).setFetchSize(2000).bindMap(values);
                  subject.ifPresent(name -> query.bind("subject", name));
                  query.map(ConstructorMapper.of(Doze.class)).useStream(reader::accept);
                  return true;
                }));
  }

  public Optional<Doze> find(long dozeId) {
    return store.read(db -> find(db, dozeId));
  }

  static Optional<Doze> find(Handle db, long dozeId) {
    return Rows.of(Doze.class, db, SELECT + "WHERE e.doze_id = ?", dozeId).findOne();
  }

  /** Those of its session that reach into its clip, itself included. */
  public List<Doze> around(Doze doze, Clip clip) {
    String sql = SELECT + "WHERE s.id = ? AND e.sd < ? AND e.ed > ? ORDER BY e.sd";
    return store.list(Doze.class, sql, doze.key().id(), clip.toS(), clip.fromS());
  }

  public List<Raised> alertsOf(Doze doze) {
    String sql =
        "SELECT * FROM alerts WHERE session_id = ? AND doze_id = ? ORDER BY at_s, kind DESC";
    return store.list(StoredAlert.class, sql, doze.key().id(), doze.dozeId()).stream()
        .map(alert -> new Raised(alert.kind, alert.atS, lateS(alert, doze)))
        .toList();
  }

  private static double lateS(StoredAlert alert, Doze doze) {
    if (doze.replay()) {
      return 0;
    }
    return alert.lateS != null
        ? alert.lateS
        : SessionClock.lateByVehicleS(doze.startMs(), alert.atS, alert.heardMs);
  }

  /** Each adds to those that its doze has already. */
  public void acknowledge(Collection<Acknowledgement> acknowledgements) {
    store.write(
        db -> {
          Map<Long, Acknowledgement> sums = new HashMap<>();
          acknowledged(db, acknowledgements.stream().map(Acknowledgement::dozeId).toList())
              .forEach(stored -> sums.put(stored.dozeId(), stored));
          acknowledgements.forEach(made -> sums.merge(made.dozeId(), made, Acknowledgement::then));
          PreparedBatch rows =
              db.prepareBatch(
                  """
                  INSERT INTO acknowledgements VALUES (:dozeId, :subject, :atMs, :note, :name, :lastMs, :coversS)
                  ON CONFLICT (doze_id) DO UPDATE SET
                    note = excluded.note, last_ms = excluded.last_ms, covers_s = excluded.covers_s\
                  """);
          sums.values().forEach(sum -> rows.bindMethods(sum).add());
          return rows.execute();
        });
  }

  static List<Acknowledgement> acknowledged(Handle db, Collection<Long> ids) {
    return Rows.withIds(
        Acknowledgement.class, db, "SELECT * FROM acknowledgements WHERE doze_id IN (<ids>)", ids);
  }

  public List<Acknowledgement> acknowledgedSince(long ms) {
    String sql = "SELECT * FROM acknowledgements WHERE last_ms >= ? ORDER BY last_ms";
    return store.list(Acknowledgement.class, sql, ms);
  }
}
