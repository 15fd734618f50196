package dozewatch.recordings.drive;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.Signal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A session that is ready to play: its channels at one rate.
 *
 * @param origin the file, for messages
 * @param recorded when the file says that it starts
 */
public record Drive(
    String origin,
    Session session,
    Signal veog,
    Signal eeg,
    Map<String, Signal> others,
    List<Gap> gaps,
    Optional<Instant> recorded) {
  public Drive(String origin, Session session, Signal veog, Signal eeg, List<Gap> gaps) {
    this(origin, session, veog, eeg, Map.of(), gaps, Optional.empty());
  }

  public long storedSamples() {
    return Math.min(veog.samples(), eeg.samples());
  }

  /** From the first sample to the last, gaps included. */
  public double durationS() {
    double stored = storedSamples() / session.rateHz();
    if (gaps.isEmpty()) {
      return stored;
    }
    Gap last = gaps.get(gaps.size() - 1);
    return stored - last.storedS() + last.resumesS();
  }

  public Drive as(Session other) {
    return new Drive(origin, other, veog, eeg, others, gaps, recorded);
  }

  public Drive named(String subject, String name) {
    return as(new Session(subject, name, session.startMs(), session.rateHz(), session.replay()));
  }

  /** Starting when the file says, or else when it was last changed. */
  public Drive asRecorded() {
    return recorded.map(start -> as(session.startingAt(start.toEpochMilli()))).orElse(this);
  }

  public ChunkReader chunks(double seconds) {
    return new ChunkReader(this, (int) Math.max(1, Math.round(seconds * session.rateHz())));
  }

  public void forEachChunk(double seconds, Consumer<Chunk> action) {
    try (ChunkReader reader = chunks(seconds)) {
      while (reader.hasNext()) {
        action.accept(reader.next());
      }
    }
  }
}
