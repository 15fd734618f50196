package dozewatch.recordings.channels;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out stamps that no clock gave: those that jump far away and come back, and a few that
 * stand far apart at the very start or end. The others pass on, in order and with a delay.
 */
public final class JunkStamps<T> {
  private static final double FAR_S = 1;

  /** At the ends no return shows that a jump is junk, so it must be further. */
  private static final double FAR_AT_ENDS_S = 10;

  private static final int LONGEST_RUN = 8192;
  private static final int MOST_JUMPS_IN_A_RUN = 16;

  public interface Sink<T> {
    /**
     * @param stepS since the last stamp that passed; 0 for the first
     */
    void accept(long row, T stamp, double stepS);
  }

  private record Held<T>(long row, T stamp) {}

  private final double usualS;
  private final ToDoubleBiFunction<T, T> secondsAfter;
  private final Sink<T> sink;
  private final ArrayDeque<Held<T>> held = new ArrayDeque<>();

  /** The last stamp before each far jump among the held ones, newest first. */
  private final ArrayDeque<Held<T>> departures = new ArrayDeque<>();

  private @Nullable Held<T> passed;
  private long junk;
  private long firstJunkRow = Long.MAX_VALUE;

  /**
   * @param usualS from one row to the next
   * @param secondsAfter how long after its second stamp its first is
   */
  public JunkStamps(double usualS, ToDoubleBiFunction<T, T> secondsAfter, Sink<T> sink) {
    this.usualS = Math.max(0, usualS);
    this.secondsAfter = secondsAfter;
    this.sink = sink;
  }

  public void accept(long row, T stamp) {
    var next = new Held<>(row, stamp);
    Held<T> last = held.peekLast();
    if (last != null && Math.abs(lateS(next, last)) > FAR_S) {
      Optional<Held<T>> origin =
          departures.stream().filter(from -> Math.abs(lateS(next, from)) <= FAR_S / 2).findFirst();
      if (origin.isPresent()) {
        dropAfter(origin.get());
      } else {
        departures.addFirst(last);
      }
    }
    held.add(next);
    while (departures.size() > MOST_JUMPS_IN_A_RUN
        || (!departures.isEmpty() && row - departures.getLast().row > LONGEST_RUN)) {
      departures.removeLast();
    }
    // The first stamps wait too, until it is clear that they are no stray ones.
    while (held.size() > 1
        && (departures.isEmpty() || held.getFirst().row < departures.getLast().row)
        && (passed != null || !isBrief(row))) {
      passFirst();
    }
  }

  /** Passes on what was held back, and reports what was left out. */
  public void finish(Consumer<String> warnings) {
    Held<T> from = departures.peekFirst();
    if (from != null
        && isBrief(held.getLast().row - from.row)
        && Math.abs(lateS(held.getLast(), from)) > FAR_AT_ENDS_S) {
      dropAfter(from);
    }
    while (!held.isEmpty()) {
      passFirst();
    }
    if (junk > 0) {
      warnings.accept(
          "the times of %d sample(s) lie far from those around them and are ignored, first that of sample %d"
              .formatted(junk, firstJunkRow + 1));
    }
  }

  private void passFirst() {
    if (passed == null) {
      dropStrayStart();
    }
    Held<T> next = held.removeFirst();
    sink.accept(
        next.row,
        next.stamp,
        passed == null ? 0 : secondsAfter.applyAsDouble(next.stamp, passed.stamp));
    passed = next;
  }

  private void dropStrayStart() {
    List<Held<T>> first = List.copyOf(held);
    for (int i = 1; i < first.size() && isBrief(first.get(i).row); i++) {
      if (Math.abs(lateS(first.get(i), first.get(i - 1))) > FAR_AT_ENDS_S) {
        first.subList(0, i).forEach(unused -> drop(held.removeFirst()));
        return;
      }
    }
  }

  private void dropAfter(Held<T> origin) {
    while (held.getLast().row > origin.row) {
      drop(held.removeLast());
    }
    departures.removeIf(from -> from.row >= origin.row);
  }

  private void drop(Held<T> stamp) {
    junk++;
    firstJunkRow = Math.min(firstJunkRow, stamp.row);
  }

  private boolean isBrief(long rows) {
    return rows <= 1 || (usualS > 0 && rows * usualS <= FAR_S && rows < LONGEST_RUN);
  }

  private double lateS(Held<T> stamp, Held<T> before) {
    return secondsAfter.applyAsDouble(stamp.stamp, before.stamp)
        - (stamp.row - before.row) * usualS;
  }
}
