package dozewatch.recordings.marks;

import dozewatch.detection.episode.DozeType;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * A known doze or eye closure, in seconds from the recording's start.
 *
 * @param ed empty when the recording ends with the eyes shut
 */
public record Mark(
    double sd, OptionalDouble sa, OptionalDouble ea, OptionalDouble ed, Optional<DozeType> type) {
  public Mark earlierBy(double seconds) {
    UnaryOperator<OptionalDouble> shift = time -> time.stream().map(at -> at - seconds).findFirst();
    return new Mark(sd - seconds, shift.apply(sa), shift.apply(ea), shift.apply(ed), type);
  }
}
