package dozewatch.fleet;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;

/** One drive. Playing a recording again gives the same names, but a new start. */
public record SessionKey(String subject, String session, long startMs) {
  public static SessionKey of(String subject, String session, Instant start) {
    return new SessionKey(subject, session, start.toEpochMilli());
  }

  /** Of any result, since all name their session alike. */
  public static SessionKey of(SpecificRecordBase result) {
    return of(
        result.get("subject").toString(),
        result.get("session").toString(),
        (Instant) result.get("session_start"));
  }

  public long id() {
    return hash(subject.length() + ":" + subject + session + ":" + startMs);
  }

  /** Stands for one of its dozes in alarms, in the store and in addresses. */
  public long dozeId(String episodeId) {
    return hash(id() + ":" + episodeId);
  }

  /** Stores hold these, so the method never changes. */
  public static long hash(String text) {
    UUID digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
  }
}
