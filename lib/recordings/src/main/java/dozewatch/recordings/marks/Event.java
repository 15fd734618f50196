package dozewatch.recordings.marks;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * A labelled stretch of a recording, which may or may not be a doze.
 *
 * @param place where the user finds it, as in "row 3"
 * @param labels at least one
 * @param times read only for a doze, since other events may have none
 */
public record Event(String place, List<String> labels, Supplier<Times> times) {
  /** In seconds. A duration that is not stated is 0. */
  public record Times(double onset, double duration, OptionalDouble sa, OptionalDouble ea) {}
}
