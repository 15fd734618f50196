package dozewatch.dashboard.store;

import dozewatch.dashboard.fleet.SessionKey;
import dozewatch.detection.Session;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.StatusRecord;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecordBase;

/** A status, an alert or an episode, and when Kafka took it. */
public record Heard(
    SpecificRecordBase record, SessionKey key, boolean replay, double atS, long heardMs) {
  private static final double MAX_S = 400 * 86_400.0;
  private static final long MAX_START_MS = 253_402_300_800_000L;

  /** Refuses what the job never writes and a database might not take. */
  public static Heard of(SpecificRecordBase record, long heardMs) throws MalformedRecordException {
    Heard heard;
    if (record instanceof StatusRecord s) {
      heard =
          new Heard(
              s,
              SessionKey.of(s.getSubject(), s.getSession(), s.getSessionStart()),
              s.getReplay(),
              s.getAt(),
              heardMs);
    } else if (record instanceof AlertRecord a
        && a.getId().length() <= Session.MAX_NAME_LENGTH
        && arePlausible(a.getSd())) {
      heard =
          new Heard(
              a,
              SessionKey.of(a.getSubject(), a.getSession(), a.getSessionStart()),
              a.getReplay(),
              a.getAt(),
              heardMs);
    } else if (record instanceof EpisodeRecord e
        && arePlausible(e.getSd(), e.getSa(), e.getEa(), e.getConfidence())) {
      heard =
          new Heard(
              e,
              SessionKey.of(e.getSubject(), e.getSession(), e.getSessionStart()),
              e.getReplay(),
              e.getEd(),
              heardMs);
    } else {
      throw new MalformedRecordException("its id or its times are out of range");
    }
    if (!arePlausible(heard.atS)
        || Math.abs((double) heard.key.startMs()) > MAX_START_MS
        || Math.max(heard.key.subject().length(), heard.key.session().length())
            > Session.MAX_NAME_LENGTH) {
      throw new MalformedRecordException("its names or its times are out of range");
    }
    return heard;
  }

  private static boolean arePlausible(double... values) {
    return Arrays.stream(values).allMatch(value -> Math.abs(value) <= MAX_S);
  }
}
