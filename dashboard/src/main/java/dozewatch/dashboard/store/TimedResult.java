package dozewatch.dashboard.store;

import dozewatch.detection.Session;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.StatusRecord;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecordBase;

/** A status, an alert or an episode, and when Kafka took it. */
public record TimedResult(
    SpecificRecordBase record, SessionKey key, boolean replay, double atS, long heardMs) {
  private static final double MAX_S = 400 * 86_400.0;
  private static final long MAX_START_MS = 253_402_300_800_000L;

  /** Refuses what the job never writes and a database might not take. */
  public static TimedResult of(SpecificRecordBase record, long heardMs)
      throws MalformedRecordException {
    TimedResult result;
    if (record instanceof StatusRecord s) {
      result =
          new TimedResult(
              s,
              SessionKey.of(s.getSubject(), s.getSession(), s.getSessionStart()),
              s.getReplay(),
              s.getAt(),
              heardMs);
    } else if (record instanceof AlertRecord a
        && a.getId().length() <= Session.MAX_NAME_LENGTH
        && arePlausible(a.getSd())) {
      result =
          new TimedResult(
              a,
              SessionKey.of(a.getSubject(), a.getSession(), a.getSessionStart()),
              a.getReplay(),
              a.getAt(),
              heardMs);
    } else if (record instanceof EpisodeRecord e
        && arePlausible(e.getSd(), e.getSa(), e.getEa(), e.getConfidence())) {
      result =
          new TimedResult(
              e,
              SessionKey.of(e.getSubject(), e.getSession(), e.getSessionStart()),
              e.getReplay(),
              e.getEd(),
              heardMs);
    } else {
      throw new MalformedRecordException("its id or its times are out of range");
    }
    if (!arePlausible(result.atS)
        || Math.abs((double) result.key.startMs()) > MAX_START_MS
        || Math.max(result.key.subject().length(), result.key.session().length())
            > Session.MAX_NAME_LENGTH) {
      throw new MalformedRecordException("its names or its times are out of range");
    }
    return result;
  }

  private static boolean arePlausible(double... values) {
    return Arrays.stream(values).allMatch(value -> Math.abs(value) <= MAX_S);
  }
}
