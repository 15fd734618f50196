package dozewatch.cli.archive;

import dozewatch.job.history.source.Note;
import dozewatch.job.history.source.Parts;
import dozewatch.job.state.Envelope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/** The records of a range in the order of their arrival, so that a driver may change partition. */
final class MergedPartitions implements AutoCloseable {
  private record Lane(Parts.Cursor cursor, Queue<Envelope> read) {
    long nextMs() {
      return read.element().timestampMs();
    }
  }

  private final List<Lane> all = new ArrayList<>();
  private final Queue<Lane> waiting = new PriorityQueue<>(Comparator.comparingLong(Lane::nextMs));
  private final Consumer<Note> notes;

  MergedPartitions(Consumer<Note> notes) {
    this.notes = notes;
  }

  void add(Parts.Cursor cursor) {
    var lane = new Lane(cursor, new ArrayDeque<>());
    all.add(lane);
    queue(lane);
  }

  Optional<Envelope> next() {
    Lane lane = waiting.poll();
    if (lane == null) {
      return Optional.empty();
    }
    Envelope next = lane.read.remove();
    queue(lane);
    return Optional.of(next);
  }

  private void queue(Lane lane) {
    while (lane.read.isEmpty()) {
      Optional<Parts.Step> step = lane.cursor.next();
      if (step.isEmpty()) {
        return;
      }
      step.get().notes().forEach(notes);
      step.get().inputs().stream()
          .filter(Envelope.class::isInstance)
          .map(Envelope.class::cast)
          .forEach(lane.read::add);
    }
    waiting.add(lane);
  }

  @Override
  public void close() {
    all.forEach(lane -> lane.cursor.close());
  }
}
