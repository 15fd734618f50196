package dozewatch.dashboard.store;

import dozewatch.fleet.Acknowledgement;
import dozewatch.fleet.FleetView.Recalled;
import dozewatch.fleet.SessionKey;
import dozewatch.fleet.Watch;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.mapper.Nested;

/**
 * What a desk that starts, or finds Kafka again, must know of the drives that were never properly
 * ended.
 *
 * @param sessions the latest of each such driver, since one of them may have taken over
 */
public record OpenDrives(List<Recalled> sessions, List<Acknowledgement> closures) {
  private static final Duration RECALLED = Duration.ofDays(30);
  private static final int SESSIONS_EACH = 16;

  public record Stored(String subject, String name, long startMs, @Nested Watch watch) {}

  /**
   * @param deskStartMs drives that ended after this come too, since the desk may have missed that
   */
  public static OpenDrives in(Store store, long deskStartMs) {
    String sql =
        """
        WITH latest AS (
          SELECT * FROM (
            SELECT *, row_number() OVER (PARTITION BY subject ORDER BY heard_ms DESC) AS place
            FROM sessions WHERE NOT replay AND heard_ms >= ?) ranked
          WHERE place <= ?)
        SELECT * FROM latest
        WHERE subject IN (SELECT subject FROM latest WHERE lost OR last_state != 'ENDED' OR heard_ms >= ?)\
        """;
    long fromMs = deskStartMs - RECALLED.toMillis();
    List<Recalled> sessions =
        store.list(Stored.class, sql, fromMs, SESSIONS_EACH, deskStartMs).stream()
            .map(s -> new Recalled(new SessionKey(s.subject, s.name, s.startMs), s.watch))
            .toList();
    List<Long> ids = sessions.stream().map(s -> s.key().id()).toList();
    return new OpenDrives(sessions, store.read(db -> Dozes.acknowledged(db, ids)));
  }
}
