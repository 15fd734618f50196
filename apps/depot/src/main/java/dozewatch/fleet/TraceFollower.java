package dozewatch.fleet;

import dozewatch.detection.signal.Strip;
import dozewatch.fleet.Traces.Piece;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.LoggerFactory;

/** One session's signals, conditioned as the models see them, for as long as they are asked for. */
final class TraceFollower {
  private static final Duration HISTORY = Duration.ofSeconds(30);
  private static final int MAX_PIECES = 30 * Strip.HOPS_PER_SECOND;
  private static final long BATCH_MS = 250;
  private static final long UNASKED_MS = 5000;

  private final KafkaAccess kafka;
  private final SessionKey key;
  private final SessionSamples samples;
  private final Deque<Piece> pieces = new ArrayDeque<>();
  private final Thread thread;
  private volatile long askedMs = System.currentTimeMillis();
  private volatile List<Piece> newest = List.of();

  TraceFollower(KafkaAccess kafka, SessionKey key) {
    this.kafka = kafka;
    this.key = key;
    samples = new SessionSamples(key, this::add);
    thread = Worker.inBackground("trace", this::follow);
  }

  /** Of the newest 30 s. */
  List<Piece> after(double afterS) {
    askedMs = System.currentTimeMillis();
    return newest.stream().filter(piece -> piece.fromS() > afterS).toList();
  }

  void stop() {
    askedMs = 0;
  }

  boolean hasStopped() {
    return !thread.isAlive();
  }

  private void follow() {
    try (var reader = new TopicReader(kafka, List.of(Topic.SAMPLES), true)) {
      var values = new SampleValues(kafka);
      reader.narrowTo(reader.usualPartition(key.subject()));
      reader.rewind(Topic.SAMPLES, HISTORY);
      boolean widened = false;
      while (System.currentTimeMillis() - askedMs < UNASKED_MS) {
        long untilMs = System.currentTimeMillis() + BATCH_MS;
        while (System.currentTimeMillis() < untilMs) {
          for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
            values
                .likelyChunk(record, key.subject()::equals)
                .filter(chunk -> samples.owns(chunk, record.timestamp()))
                .ifPresent(samples::add);
          }
        }
        if (!samples.hasBegun() && !widened && reader.hasCaughtUp()) {
          // Clients in other languages hash keys differently.
          widened = true;
          reader.widen();
          reader.rewind(Topic.SAMPLES, HISTORY);
        }
        newest = List.copyOf(pieces);
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Traces.class).warn("Cannot read samples: {}", kafka.reason(e));
    }
  }

  private void add(Strip strip) {
    for (int hop = 0; hop < strip.hops(); hop++) {
      pieces.add(
          new Piece(
              Strip.seconds(strip.firstHop() + hop - 1),
              strip.veog().newest(hop),
              strip.eeg().newest(hop)));
      if (pieces.size() > MAX_PIECES) {
        pieces.remove();
      }
    }
  }
}
