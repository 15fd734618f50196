package dozewatch.job.history.source;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.job.state.Envelope;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.recordings.bids.Bids.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which of a partition's records a range needs. The detector remembers all of a session, so that is
 * each session from its start. It may take too much: the results are held to the range again.
 */
final class Selection {
  /** Enough to show that a gap has ended, or that a count has gone back. */
  private static final double SLACK_S = 2;

  private final Range range;
  private final Map<Names, Span> spans = new HashMap<>();

  private final class Span {
    final Session first;
    final long firstOffset;
    long lastNeeded;
    long last;
    long fromSample = Long.MAX_VALUE;
    long toSample;
    double beyondS;

    /** Its start changes or its count goes back, so only the job can tell its times. */
    boolean isIrregular;

    Span(Session first, long offset) {
      this.first = first;
      firstOffset = offset;
    }

    void add(Chunk chunk, long offset) {
      double rateHz = first.rateHz();
      isIrregular |=
          !chunk.session().equals(first) || chunk.endSample() < toSample - SLACK_S * rateHz;
      fromSample = Math.min(fromSample, chunk.firstSample());
      toSample = Math.max(toSample, chunk.endSample());
      last = offset;
      lastNeeded = beyondS < SLACK_S ? offset : lastNeeded;
      beyondS += range.needs(first, chunk.firstSample()) ? 0 : chunk.length() / rateHz;
    }

    boolean isWanted() {
      return isIrregular || range.meets(first, fromSample, toSample);
    }

    long endOffset() {
      return 1 + (isIrregular ? last : lastNeeded);
    }
  }

  Selection(Range range) {
    this.range = range;
  }

  /** Takes every record, in order. */
  void consider(Envelope record) {
    decode(record)
        .ifPresent(
            chunk ->
                spans
                    .computeIfAbsent(
                        namesOf(chunk), unused -> new Span(chunk.session(), record.offset()))
                    .add(chunk, record.offset()));
  }

  boolean takes(Envelope record) {
    return decode(record)
        .map(chunk -> spans.get(namesOf(chunk)))
        .filter(span -> span.isWanted() && record.offset() < span.endOffset())
        .isPresent();
  }

  long firstOffset() {
    return wanted().mapToLong(span -> span.firstOffset).min().orElse(0);
  }

  long endOffset() {
    return wanted().mapToLong(Span::endOffset).max().orElse(0);
  }

  List<Session> sessions() {
    return wanted().map(span -> span.first).toList();
  }

  private Stream<Span> wanted() {
    return spans.values().stream().filter(Span::isWanted);
  }

  private static Names namesOf(Chunk chunk) {
    return new Names(chunk.session().subject(), chunk.session().name());
  }

  private Optional<Chunk> decode(Envelope record) {
    return range.isOf(record.subject())
        ? ChunkDecoder.decodeIfValid(record.value())
        : Optional.empty();
  }
}
