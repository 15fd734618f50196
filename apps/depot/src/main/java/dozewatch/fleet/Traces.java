package dozewatch.fleet;

import dozewatch.kafka.KafkaAccess;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The signals that browsers are looking at. Asking never waits for Kafka. */
public final class Traces implements AutoCloseable {
  private static final int MAX_SESSIONS = 32;

  /** Samples at 100 Hz, the first at {@code fromS}. */
  public record Piece(double fromS, float[] veog, float[] eeg) {}

  private final KafkaAccess kafka;
  private final Map<SessionKey, TraceFollower> sessions = new HashMap<>();

  public Traces(KafkaAccess kafka) {
    this.kafka = kafka;
  }

  /** Empty if too many sessions are being looked at. */
  public synchronized Optional<List<Piece>> after(SessionKey key, double afterS) {
    sessions.values().removeIf(TraceFollower::hasStopped);
    if (!sessions.containsKey(key) && sessions.size() >= MAX_SESSIONS) {
      return Optional.empty();
    }
    return Optional.of(
        sessions.computeIfAbsent(key, unused -> new TraceFollower(kafka, key)).after(afterS));
  }

  @Override
  public synchronized void close() {
    sessions.values().forEach(TraceFollower::stop);
  }
}
