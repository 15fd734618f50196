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
final class MergedPartitions {
  private record Lane(Parts.Cursor cursor, Queue<Envelope> read) {
    long nextMs() {
      return read.element().timestampMs();
    }

    /** Reads on until it has a record, or has reached its end. */
    boolean hasNext(Consumer<Note> notes) {
      while (read.isEmpty()) {
        Optional<Parts.Step> step = cursor.next();
        if (step.isEmpty()) {
          return false;
        }
        step.get().notes().forEach(notes);
        step.get().inputs().stream()
            .filter(Envelope.class::isInstance)
            .map(Envelope.class::cast)
            .forEach(read::add);
      }
      return true;
    }
  }

  private MergedPartitions() {}

  static void read(Parts parts, Consumer<Note> notes, Consumer<Envelope> records) {
    List<Lane> lanes = new ArrayList<>();
    Queue<Lane> waiting = new PriorityQueue<>(Comparator.comparingLong(Lane::nextMs));
    try {
      for (int part = 0; part < parts.count(); part++) {
        lanes.add(new Lane(parts.open(part, 0), new ArrayDeque<>()));
      }
      lanes.stream().filter(lane -> lane.hasNext(notes)).forEach(waiting::add);
      while (!waiting.isEmpty()) {
        Lane lane = waiting.remove();
        records.accept(lane.read.remove());
        if (lane.hasNext(notes)) {
          waiting.add(lane);
        }
      }
    } finally {
      lanes.forEach(lane -> lane.cursor.close());
    }
  }
}
