package dozewatch.dashboard.store;

import dozewatch.fleet.SessionKey;
import dozewatch.schemas.Channel;
import dozewatch.schemas.Samples;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.mapper.Nested;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The stored clips, and the dozes that still want one. */
public record Clips(Store store) {
  private static final int DELETED_AT_ONCE = 500;

  /**
   * @param attempt how many searches have failed
   */
  public record Wanted(
      long dozeId,
      long heardMs,
      int attempt,
      @Nested SessionKey key,
      boolean replay,
      double sd,
      double ed) {}

  /** The oldest of those that are at one attempt and were heard of before {@code beforeMs}. */
  public List<Wanted> wanted(int attempt, long beforeMs, int limit) {
    return store.list(
        Wanted.class,
        """
        SELECT w.*, s.subject, s.name AS session, s.start_ms, s.replay, e.sd, e.ed
        FROM (SELECT * FROM wanted_clips WHERE attempt = ? AND heard_ms < ? ORDER BY heard_ms LIMIT ?) w
          JOIN episodes e ON e.doze_id = w.doze_id JOIN sessions s ON s.id = e.session_id
        ORDER BY w.heard_ms\
        """,
        attempt,
        beforeMs,
        limit);
  }

  /** Stores what a search found, except of a driver who was erased meanwhile. */
  public void settle(Map<Wanted, Clip> found, List<Wanted> again, List<Wanted> givenUp) {
    store.write(
        db -> {
          PreparedBatch add =
              db.prepareBatch(
                  """
                  INSERT INTO clips SELECT doze_id, heard_ms, ?, doze_id IN (SELECT doze_id FROM verdicts WHERE doze_id = ?), ?, ?, ?
                  FROM wanted_clips WHERE doze_id = ?\
                  """);
          found.forEach(
              (w, clip) ->
                  add.add(
                      w.replay,
                      w.dozeId,
                      clip.fromS(),
                      bytes(clip.veog()),
                      bytes(clip.eeg()),
                      w.dozeId));
          add.execute();
          PreparedBatch retry =
              db.prepareBatch("UPDATE wanted_clips SET attempt = ? WHERE doze_id = ?");
          again.forEach(w -> retry.add(w.attempt + 1, w.dozeId));
          retry.execute();
          PreparedBatch done = db.prepareBatch("DELETE FROM wanted_clips WHERE doze_id = ?");
          Stream.concat(found.keySet().stream(), givenUp.stream())
              .forEach(w -> done.bind(0, w.dozeId).add());
          return done.execute();
        });
  }

  public Optional<Clip> of(long dozeId) {
    return store.read(
        db ->
            db.select("SELECT from_s, veog, eeg FROM clips WHERE doze_id = ?", dozeId)
                .map(
                    (row, context) ->
                        new Clip(
                            row.getDouble(1), floats(row.getBytes(2)), floats(row.getBytes(3))))
                .findOne());
  }

  /** In small steps, so that the recorder gets its turn. Their episodes and verdicts stay. */
  public void deleteBefore(long ms) {
    boolean deleted = false;
    for (String table : List.of("wanted_clips", "clips")) {
      String sql =
          "DELETE FROM %1$s WHERE doze_id IN (SELECT doze_id FROM %1$s WHERE heard_ms < ? LIMIT ?)"
              .formatted(table);
      while (store.write(db -> db.execute(sql, ms, DELETED_AT_ONCE)) > 0) {
        deleted = true;
      }
    }
    if (deleted) {
      store.scrub();
    }
  }

  /** As the samples topic packs them. */
  private static byte[] bytes(float[] values) {
    return Samples.channel("", values).getSamples().array();
  }

  private static float[] floats(byte[] bytes) {
    return Samples.microvolts(new Channel("", ByteBuffer.wrap(bytes)));
  }
}
