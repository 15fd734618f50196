package dozewatch.recordings.text;

import dozewatch.detection.Recent;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.channels.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Follows a column that numbers the samples, or the packets that they came in. Its step and its
 * wrap are learnt.
 */
final class SampleCounter {
  private static final int RECENT = 256;
  private static final int SHORTEST_TURN = 15;
  private static final int MAX_BREAKS = 100_000;
  private static final double LARGEST_WRAP = 65_536;

  /**
   * @param row the first after it
   */
  private record Break(long row, long line, double from, double to) {}

  private final double step;
  private final boolean countsPackets;
  private final Set<List<String>> recent = Recent.set(RECENT);
  private final List<Break> breaks = new ArrayList<>();
  private final Set<List<Double>> wrapsSeen = new HashSet<>();
  private double previous = Double.NaN;
  private double lowest = Double.POSITIVE_INFINITY;
  private double secondLowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private boolean goesBack;

  /**
   * @param head the first rows: each the counter's cell, and then some signals'
   */
  SampleCounter(Steps steps, List<List<String>> head) {
    step = steps.commonRise().orElse(1);
    long shared =
        IntStream.range(1, head.size())
            .filter(
                i ->
                    head.get(i).get(0).equals(head.get(i - 1).get(0))
                        && !head.get(i).equals(head.get(i - 1)))
            .count();
    countsPackets = 4 * shared > head.size() || steps.commonRise().isEmpty();
  }

  /** Whether a column with no name is a counter. */
  static boolean fits(double[] values) {
    var steps = new Steps(values);
    double rise = steps.commonRise().orElse(0);
    long moves = steps.count(step -> step != 0);
    // A steady rise of more than one is a time.
    return Arrays.stream(values).allMatch(value -> value >= 0 && value == Math.rint(value))
        && (rise == 1 || (rise > 0 && rise <= 16 && steps.count(step -> step < 0) > 0))
        && moves >= 10
        && steps.count(step -> step == rise) > 0.5 * moves
        && steps.count(step -> step < 0) < 0.2 * moves;
  }

  /** Returns false for a row that came before. */
  boolean accept(double value, List<String> cells, long row, long line) {
    if (Double.isNaN(value)) {
      previous += step;
      return true;
    }
    boolean follows =
        Double.isNaN(previous) || value == previous + step || (countsPackets && value == previous);
    boolean wraps =
        previous >= highest && value <= lowest && highest - lowest >= SHORTEST_TURN * step;
    if (!follows && !wraps && isJustBehind(value) && recent.contains(cells)) {
      return false;
    }
    recent.add(cells);
    goesBack |= value < previous;
    // Which of them are wraps shows only at the end, but one of each will do.
    if (!follows
        && (!(wraps || startsTurn(previous, value)) || wrapsSeen.add(List.of(previous, value)))
        && breaks.size() < MAX_BREAKS) {
      breaks.add(new Break(row, line, previous, value));
    }
    secondLowest = value == lowest ? secondLowest : Math.min(secondLowest, Math.max(lowest, value));
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    previous = value;
    return true;
  }

  /** A turn earlier, the same values may have come by chance. */
  private boolean isJustBehind(double value) {
    double turn = highest - lowest + step;
    return goesBack ? (previous - value + turn) % turn < turn / 2 : value <= previous;
  }

  /** Each turn may open with a value that stands apart, as a Ganglion's goes from 0 to 101. */
  private boolean startsTurn(double from, double to) {
    return goesBack && from == lowest && to == secondLowest;
  }

  private List<Break> faults() {
    return breaks.stream()
        .filter(at -> !(at.from == highest && at.to == lowest && highest <= LARGEST_WRAP))
        .filter(at -> !startsTurn(at.from, at.to))
        .toList();
  }

  /** Only a counter that never wraps says how many samples are missing. */
  List<Timeline.Loss> losses(double rateHz) {
    return goesBack || countsPackets
        ? List.of()
        : faults().stream()
            .filter(at -> at.to > at.from + step)
            .map(at -> new Timeline.Loss(at.row, ((at.to - at.from) / step - 1) / rateHz))
            .toList();
  }

  /**
   * @param areGaps whether the losses are known, and in the recording's gaps
   */
  Optional<String> warning(OptionalDouble rateHz, boolean areGaps) {
    List<Break> faults = faults();
    return faults.stream()
        .findFirst()
        .map(
            first ->
                "its sample counter skips %d time(s), first at line %d%s: samples were lost%s"
                    .formatted(
                        faults.size(),
                        first.line,
                        rateHz.isPresent()
                            ? " (%.1f s)".formatted(first.row / rateHz.getAsDouble())
                            : "",
                        areGaps ? "" : ". It cannot say how many, so later times may be early"));
  }
}
