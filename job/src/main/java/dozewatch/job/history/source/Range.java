package dozewatch.job.history.source;

import dozewatch.detection.Session;
import java.io.Serializable;
import java.time.Instant;
import java.util.Set;

/**
 * A span of the drives' own time, from its start up to its end.
 *
 * @param subjects none for all
 */
public record Range(long fromMs, long toMs, Set<String> subjects) implements Serializable {
  public static final Range ALL = new Range(Long.MIN_VALUE / 2, Long.MAX_VALUE / 2, Set.of());

  /** A doze that ends inside a range may be settled by samples as late as this beyond it. */
  private static final long MARGIN_MS = 120_000;

  public boolean isOf(String subject) {
    return subjects.isEmpty() || subjects.contains(subject);
  }

  public boolean contains(Instant time) {
    return time.toEpochMilli() >= fromMs && time.toEpochMilli() < toMs;
  }

  public boolean contains(Instant start, Instant end) {
    return start.toEpochMilli() >= fromMs && end.toEpochMilli() <= toMs;
  }

  public boolean meets(Session session, long firstSample, long endSample) {
    return msOf(session, firstSample) < toMs && msOf(session, endSample) > fromMs;
  }

  /** Whether this sample can still bear on the range's results. */
  public boolean needs(Session session, long sample) {
    return msOf(session, sample) < toMs + MARGIN_MS;
  }

  private static long msOf(Session session, long sample) {
    return session.utc(sample / session.rateHz()).toEpochMilli();
  }
}
