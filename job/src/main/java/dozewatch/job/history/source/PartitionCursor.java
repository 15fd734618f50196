package dozewatch.job.history.source;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.Session;
import dozewatch.job.history.source.Parts.Step;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Input;
import dozewatch.job.state.ReadMark;
import dozewatch.kafka.Frames;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a partition twice: all of it, to find the sessions that reach into the range, and then
 * those from their start. Kafka's own index goes by arrival, which says nothing sure of a drive's
 * time.
 */
final class PartitionCursor implements Parts.Cursor {
  /** Of the time that a partition takes. */
  private static final double SEARCH_SHARE = 0.2;

  private final TopicParts parts;
  private final TopicPartition partition;
  private final long end;
  private final TopicReader reader;
  private final Selection selection;
  private final SampleValues values;
  private long position;
  private long passFrom;
  private long passTo;
  private long at;
  private boolean hasSearched;
  private String fault = "";

  /**
   * @param position the offset to go on from, and beyond the end once the last step is out
   */
  PartitionCursor(TopicParts parts, int number, long position) {
    this.parts = parts;
    this.position = position;
    partition = new TopicPartition(parts.kafka().topic(Topic.SAMPLES), number);
    end = parts.ends().get(number);
    selection = new Selection(parts.range());
    values = new SampleValues(parts.kafka());
    reader = new TopicReader(parts.kafka(), List.of(Topic.SAMPLES), false);
    reader.narrowTo(number);
    reader.skipToStart();
    beginPass(offset(), end);
  }

  private long offset() {
    Long offset = reader.positions().get(partition);
    require(offset != null, partition + " was deleted while it was being read.");
    return Objects.requireNonNull(offset);
  }

  private void beginPass(long from, long to) {
    at = from;
    passFrom = from;
    passTo = to;
    reader.seek(Map.of(partition, from));
  }

  @Override
  public Optional<Step> next() {
    if (position > end) {
      return Optional.empty();
    }
    if (at < passTo) {
      return Optional.of(poll());
    }
    double unread = passTo > passFrom ? 0 : passShare();
    if (hasSearched) {
      return Optional.of(last(unread));
    }
    hasSearched = true;
    beginPass(Math.max(position, selection.firstOffset()), selection.endOffset());
    return Optional.of(new Step(position, List.of(), List.of(Note.progress(unread))));
  }

  private double passShare() {
    return (hasSearched ? 1 - SEARCH_SHARE : SEARCH_SHARE) / parts.count();
  }

  private Step poll() {
    List<Input> inputs = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : reader.pollOrFail()) {
      if (record.offset() >= passTo) {
        break;
      }
      Envelope envelope = open(record);
      if (!hasSearched) {
        selection.consider(envelope);
      } else if (selection.takes(envelope)) {
        inputs.add(envelope);
      }
    }
    long before = at;
    at = Math.min(passTo, offset());
    position = hasSearched ? at : position;
    return new Step(
        position,
        inputs,
        List.of(Note.progress(passShare() * (at - before) / (passTo - passFrom))));
  }

  private Envelope open(ConsumerRecord<byte[], byte[]> record) {
    try {
      return Envelope.of(record, values.exact(record));
    } catch (MalformedRecordException e) {
      boolean mayBeWanted =
          record.key() == null
              || parts.range().isOf(new String(record.key(), StandardCharsets.UTF_8));
      if (fault.isEmpty() && mayBeWanted && Frames.hasPlausibleId(record.value())) {
        fault =
            "samples are left out, first at offset %d: %s"
                .formatted(record.offset(), e.getMessage());
      }
      return Envelope.of(record, null);
    }
  }

  private Step last(double share) {
    position = end + 1;
    List<Note> notes = new ArrayList<>(List.of(Note.progress(share)));
    if (!fault.isEmpty()) {
      notes.add(new Note(0, partition.toString(), "", partition.toString(), List.of(), fault));
    }
    Set<Input> marks = new LinkedHashSet<>();
    for (Session session : selection.sessions()) {
      notes.add(
          new Note(0, partition.toString(), session.subject(), session.name(), List.of(), ""));
      marks.add(new ReadMark(session.subject(), Map.of(partition.partition(), parts.takenMs())));
    }
    return new Step(position, List.copyOf(marks), notes);
  }

  @Override
  public void close() {
    reader.close();
  }
}
