package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.Steps;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Follows a table's times, for its rate and its gaps. Even times give both. Arrival times, which
 * come in bursts, give only long gaps and a hint at the rate.
 */
final class TimeColumn {
  private static final Pattern CLOCK =
      Pattern.compile("(?:^|[ T])(\\d{1,2}):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)");
  private static final double DAY_S = 86_400;
  private static final double MIN_RATE_HZ = 20;
  private static final int MAX_GAPS = 100_000;

  private record Jump(long row, double seconds) {}

  private final TableLayout layout;
  private final int column;
  private final List<String> warnings;
  private final List<Jump> jumps = new ArrayList<>();

  /** Seconds per unit; NaN when the values could be sample numbers. */
  private final double scale;

  private final boolean even;
  private final double longestStepS;
  private double previousS = Double.NaN;
  private long previousRow;
  private double steadyS;
  private long steadyRows;

  TimeColumn(TableLayout layout, int column, List<String> warnings) {
    this.layout = layout;
    this.column = column;
    this.warnings = warnings;
    double[] times =
        layout.sample().stream().mapToDouble(this::raw).filter(Double::isFinite).toArray();
    var steps = new Steps(times);
    double median = steps.median();
    even = steps.areEven();
    scale = steps.isEmpty() ? Double.NaN : scale(times[0], even ? median : steps.mean());
    longestStepS = even ? 1.55 * median * scale : Math.max(1, 3 * median * scale);
  }

  static boolean isClock(String cell) {
    return CLOCK.matcher(cell).find();
  }

  private double scale(double first, double step) {
    String unit = layout.unit(column).toLowerCase(Locale.ROOT);
    unit = unit.isEmpty() ? layout.names().get(column).toLowerCase(Locale.ROOT) : unit;
    if (unit.matches("ms|msecs?|milli.*") || (first > 1e11 && first < 1e13)) {
      return 1e-3;
    } else if (unit.matches("[uµμ]s|micro.*")) {
      return 1e-6;
    } else if (unit.matches("s|secs?|seconds")
        || step < 0.1
        || isClock(layout.sample().get(0).get(column))) {
      return 1;
    } else if (step > 10.5 || Math.abs(step - 1) < 0.05) {
      return Double.NaN;
    }
    warnings.add("column %d is taken as time in milliseconds".formatted(column + 1));
    return 1e-3;
  }

  private double raw(List<String> cells) {
    String cell = column < cells.size() ? cells.get(column) : "";
    if (cell.indexOf(':') < 0) {
      return layout.value(cell).orElse(Double.NaN);
    }
    Matcher clock = CLOCK.matcher(cell);
    return clock.find()
        ? Integer.parseInt(clock.group(1)) * 3600
            + Integer.parseInt(clock.group(2)) * 60
            + Double.parseDouble(clock.group(3).replace(',', '.'))
        : Double.NaN;
  }

  /** {@code row} counts samples from 0; {@code line} is for messages. */
  void accept(List<String> cells, long row, long line) {
    double timeS = raw(cells) * scale;
    if (!Double.isFinite(timeS)) {
      return;
    }
    double stepS = timeS - previousS;
    if (stepS < -DAY_S + 3600 && isClock(cells.get(column))) {
      stepS += DAY_S;
    }
    long rows = row - previousRow;
    if (even ? stepS <= 0 : stepS < -1) {
      throw new BadInputException(
          "the time on line %d is not after the one before. If the times are only rounded, remove their column and pass --rate. Otherwise sort the rows, remove repeats, or split the file."
              .formatted(line));
    } else if (stepS > longestStepS * rows && jumps.size() < MAX_GAPS) {
      jumps.add(new Jump(row, stepS));
    } else if (!Double.isNaN(stepS)) {
      steadyS += stepS;
      steadyRows += rows;
    }
    previousS = timeS;
    previousRow = row;
  }

  /** Call once all rows are in. */
  OptionalDouble rate(OptionalDouble stated) {
    double measured = steadyRows / steadyS;
    if (measured < MIN_RATE_HZ) {
      throw new BadInputException(
          "it has about %.1f rows a second, so it is a summary such as band powers. Export the raw signal."
              .formatted(measured));
    }
    if (!Double.isFinite(measured)) {
      return stated;
    }
    if (stated.isPresent()) {
      Rates.compare(stated.getAsDouble(), measured, warnings::add);
      return stated;
    }
    if (!even) {
      warnings.add(
          "its times are too uneven to give a rate; they suggest about %.1f Hz"
              .formatted(measured));
      return stated;
    }
    // Times are rounded, so a whole rate that drifts less than half a sample from them is the
    // truth.
    double whole = Math.rint(measured);
    return OptionalDouble.of(
        Math.abs(whole * steadyS - steadyRows) < 0.5 * (1 + jumps.size()) ? whole : measured);
  }

  List<Gap> gaps(OptionalDouble rateHz) {
    double periodS = rateHz.isPresent() ? 1 / rateHz.getAsDouble() : steadyS / steadyRows;
    List<Gap> gaps = new ArrayList<>();
    double skippedS = 0;
    for (Jump jump : jumps) {
      skippedS += Math.max(0, jump.seconds - periodS);
      gaps.add(new Gap(jump.row * periodS, jump.row * periodS + skippedS));
    }
    return gaps;
  }
}
