package dozewatch.dashboard.store;

import dozewatch.detection.Session;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * A status, an alert, a question or an episode, and when Kafka took it.
 *
 * @param lost it is the last status of a session that the job gave up
 */
public record TimedResult(
    SpecificRecordBase record,
    SessionKey key,
    boolean replay,
    double atS,
    long heardMs,
    boolean lost) {
  private static final double MAX_S = 400 * 86_400.0;
  private static final long MAX_START_MS = 253_402_300_800_000L;

  /** Refuses what the job never writes and a database might not take. */
  public static TimedResult of(SpecificRecordBase record, long heardMs)
      throws MalformedRecordException {
    double atS;
    if (record instanceof StatusRecord s) {
      atS = s.getAt();
    } else if (record instanceof AlertRecord a
        && a.getId().length() <= Session.MAX_NAME_LENGTH
        && arePlausible(a.getSd())) {
      atS = a.getAt();
    } else if (record instanceof QuestionRecord q && arePlausible(q.getWaitedS())) {
      atS = q.getAt();
    } else if (record instanceof EpisodeRecord e
        && arePlausible(e.getSd(), e.getSa(), e.getEa(), e.getConfidence())) {
      atS = e.getEd();
    } else {
      throw new MalformedRecordException("its id or its times are out of range");
    }
    var result =
        new TimedResult(
            record, SessionKey.of(record), (Boolean) record.get("replay"), atS, heardMs, false);
    if (!arePlausible(result.atS)
        || Math.abs((double) result.key.startMs()) > MAX_START_MS
        || Math.max(result.key.subject().length(), result.key.session().length())
            > Session.MAX_NAME_LENGTH) {
      throw new MalformedRecordException("its names or its times are out of range");
    }
    return result;
  }

  public TimedResult asLost() {
    return new TimedResult(record, key, replay, atS, heardMs, true);
  }

  private static boolean arePlausible(double... values) {
    return Arrays.stream(values).allMatch(value -> Math.abs(value) <= MAX_S);
  }
}
