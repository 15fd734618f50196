package dozewatch.fleet;

import dozewatch.kafka.KafkaAccess;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** The signals that browsers are looking at. Asking never waits for Kafka. */
public final class Traces implements AutoCloseable {
  private static final int MAX_SESSIONS = 32;
  private static final long UNASKED_MS = 5000;

  private final KafkaAccess kafka;
  private final Map<SessionKey, Watched> sessions = new HashMap<>();

  public Traces(KafkaAccess kafka) {
    this.kafka = kafka;
  }

  /** Empty if too many sessions are being looked at. */
  public synchronized Optional<List<TraceFollower.Piece>> after(SessionKey key, double afterS) {
    sessions.values().removeIf(watched -> !watched.thread.isAlive());
    if (!sessions.containsKey(key) && sessions.size() >= MAX_SESSIONS) {
      return Optional.empty();
    }
    Watched watched = sessions.computeIfAbsent(key, Watched::new);
    watched.askedMs = System.currentTimeMillis();
    return Optional.of(watched.pieces.stream().filter(piece -> piece.fromS() > afterS).toList());
  }

  @Override
  public synchronized void close() {
    sessions.values().forEach(watched -> watched.askedMs = 0);
  }

  private final class Watched {
    final Thread thread;
    volatile long askedMs = System.currentTimeMillis();
    volatile List<TraceFollower.Piece> pieces = List.of();

    Watched(SessionKey key) {
      thread = new Thread(() -> follow(key), "dozewatch-trace");
      thread.setDaemon(true);
      thread.start();
    }

    private void follow(SessionKey key) {
      try (var follower = new TraceFollower(kafka, key)) {
        while (System.currentTimeMillis() - askedMs < UNASKED_MS) {
          pieces = follower.next();
        }
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(Traces.class).warn("Cannot read samples: {}", kafka.reason(e));
      }
    }
  }
}
