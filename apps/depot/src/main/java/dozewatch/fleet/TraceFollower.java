package dozewatch.fleet;

import dozewatch.detection.signal.Strip;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** One session's signals, conditioned as the models see them. */
public final class TraceFollower implements AutoCloseable {
  private static final Duration HISTORY = Duration.ofSeconds(30);
  private static final int MAX_PIECES = 30 * Strip.HOPS_PER_SECOND;
  private static final long BATCH_MS = 250;

  /** Samples at 100 Hz, the first at {@code fromS}. */
  public record Piece(double fromS, float[] veog, float[] eeg) {}

  private final SessionKey key;
  private final TopicReader reader;
  private final SampleValues values;
  private final Deque<Piece> pieces = new ArrayDeque<>();
  private final SessionSamples samples;
  private boolean widened;

  public TraceFollower(KafkaAccess kafka, SessionKey key) {
    this.key = key;
    values = new SampleValues(kafka);
    samples = new SessionSamples(key, this::add);
    reader = new TopicReader(kafka, List.of(Topic.SAMPLES), true);
    try {
      reader.narrowTo(key.subject());
      reader.rewind(Topic.SAMPLES, HISTORY);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** Reads for a quarter of a second, and returns the newest 30 s. */
  public List<Piece> next() {
    long untilMs = System.currentTimeMillis() + BATCH_MS;
    while (System.currentTimeMillis() < untilMs) {
      reader.poll().forEach(this::accept);
    }
    if (!samples.hasBegun() && !widened && reader.hasCaughtUp()) {
      // Clients in other languages hash keys differently.
      widened = true;
      reader.widen();
      reader.rewind(Topic.SAMPLES, HISTORY);
    }
    return List.copyOf(pieces);
  }

  private void accept(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = values.likelyOrEmpty(record);
    if (WireCodec.peekSubject(value).equals(key.subject())) {
      SessionSamples.decode(value)
          .filter(chunk -> samples.owns(chunk, record.timestamp()))
          .ifPresent(samples::add);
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

  @Override
  public void close() {
    reader.close();
  }
}
