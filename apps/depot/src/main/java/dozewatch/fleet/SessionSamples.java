package dozewatch.fleet;

import dozewatch.detection.Chunk;
import dozewatch.detection.Recent;
import dozewatch.detection.Session;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Picks one session's chunks from the samples topic, and conditions them as the job does. */
public final class SessionSamples {
  private static final int STARTS_KEPT = 16;
  private static final long RECOUNT_SLACK_MS = 5000;

  private final SessionKey key;
  private final Consumer<Strip> out;
  private @Nullable SessionWindows windows;

  /** Where the last chunk of each recent start ended. */
  private final Map<Long, Long> ends = Recent.map(STARTS_KEPT);

  private boolean restatesStart;

  public SessionSamples(SessionKey key, Consumer<Strip> out) {
    this.key = key;
    this.out = out;
  }

  /** Takes every chunk of the subject, in the topic's order, with Kafka's time stamp. */
  public boolean owns(Chunk chunk, long sentMs) {
    Session session = chunk.session();
    if (!session.name().equals(key.session())) {
      return false;
    }
    // Of a producer that restates the start, the chunk with the first one is long gone.
    restatesStart |=
        chunk.firstSample() > 0
            && !ends.containsKey(session.startMs())
            && ends.containsValue(chunk.firstSample());
    ends.put(session.startMs(), chunk.endSample());
    return restatesStart || session.startMs() == key.startMs() || isRecount(chunk, sentMs);
  }

  /** The job gives a count that started again a later start, by the time that Kafka saw pass. */
  private boolean isRecount(Chunk chunk, long sentMs) {
    double zeroMs = sentMs - 1000 * chunk.endSample() / chunk.session().rateHz();
    return key.startMs() - chunk.session().startMs() > 2 * RECOUNT_SLACK_MS
        && Math.abs(zeroMs - key.startMs()) < RECOUNT_SLACK_MS;
  }

  public void add(Chunk chunk) {
    windows = windows == null ? new SessionWindows(chunk.session()) : windows;
    if (windows.session().rateHz() == chunk.session().rateHz()) {
      windows.accept(chunk, out);
    }
  }

  boolean hasBegun() {
    return windows != null;
  }

  /** Hands on what was held back. */
  public void finish() {
    if (windows != null) {
      windows.abandon(out);
    }
  }
}
