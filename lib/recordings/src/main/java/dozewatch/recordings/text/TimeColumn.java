package dozewatch.recordings.text;

import static dozewatch.detection.BadInputException.require;

import dozewatch.recordings.channels.JunkStamps;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.channels.Timeline;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table's times: clocks with their dates, or numbers in some unit. */
final class TimeColumn {
  private static final double MIN_RATE_HZ = 20;

  /** Times that a driver works back from a packet's arrival overlap a little. */
  private static final double EVEN_OVERLAP_S = 0.25;

  private static final double UNEVEN_OVERLAP_S = 1;
  private static final Map<Pattern, Double> UNITS =
      Map.ofEntries(
          Map.entry(Pattern.compile("ns|nsecs?|nano.*"), 1e-9),
          Map.entry(Pattern.compile("[uµμ]s(ecs?)?|micro.*"), 1e-6),
          Map.entry(Pattern.compile("ms|msecs?|milli.*"), 1e-3),
          Map.entry(Pattern.compile("s|secs?|seconds?"), 1.0),
          Map.entry(Pattern.compile("mins?|minutes?"), 60.0),
          Map.entry(Pattern.compile("h|hrs?|hours?"), 3600.0));

  private record Placed(Stamp stamp, long line) {}

  private final TableLayout layout;
  private final Columns columns;
  private final int column;
  private final OptionalDouble knownHz;
  private final List<String> warnings;
  private final Timeline timeline;
  private final JunkStamps<Placed> stamps;

  /** Seconds per unit; NaN when the values could be sample numbers. */
  private final double scale;

  private @Nullable Stamp previous;
  private @Nullable Stamp first;
  private long firstRow;
  private long stepsBack;
  private String date = "";
  private long[] days = {};

  TimeColumn(TableLayout layout, Columns columns, OptionalDouble knownHz, List<String> warnings) {
    this.layout = layout;
    this.columns = columns;
    this.column = columns.time().orElseThrow();
    this.knownHz = knownHz;
    this.warnings = warnings;
    List<Stamp> head = layout.sample().stream().flatMap(row -> stamp(row).stream()).toList();
    var steps =
        new Steps(
            IntStream.range(1, head.size())
                .mapToDouble(i -> head.get(i).secondsAfter(head.get(i - 1))));
    scale = steps.isEmpty() ? Double.NaN : scale(head.get(0), steps);
    timeline = new Timeline(steps.times(scale));
    stamps =
        new JunkStamps<>(
            steps.median() * scale,
            (placed, before) -> placed.stamp.secondsAfter(before.stamp) * scale,
            this::step);
  }

  private double scale(Stamp head, Steps steps) {
    if (Double.isFinite(head.turnS())) {
      return 1;
    }
    OptionalDouble named = unit(layout.unit(column) + " " + layout.names().get(column));
    if (named.isPresent()) {
      return named.getAsDouble();
    }
    for (double unit : new double[] {1, 1e-3, 1e-6, 1e-9}) {
      if (isSince1970(head.seconds() * unit) && (unit < 1 || steps.usual() < 0.1)) {
        return unit;
      }
    }
    double step = steps.usual();
    for (double unit : new double[] {1, 1e-3, 1e-6, 60, 86_400}) {
      if (Math.abs(step * unit * knownHz.orElse(0) - 1) < 0.25) {
        return unit;
      }
    }
    step = steps.areEven() && step < 2 * steps.median() ? steps.median() : step;
    if (step < 0.1) {
      return 1;
    }
    if (step > 10.5 || Math.abs(step - 1) < 0.05) {
      return Double.NaN;
    }
    warnings.add("column %d is taken as time in milliseconds".formatted(column + 1));
    return 1e-3;
  }

  /** Of "Time (min)", "time_ms", "TimeMs" and the like. */
  private static OptionalDouble unit(String name) {
    return Arrays.stream(
            name.replaceAll("(?<=\\p{Ll}{4})(?=\\p{Lu})", " ")
                .toLowerCase(Locale.ROOT)
                .split("\\P{L}+"))
        .flatMap(
            word -> UNITS.entrySet().stream().filter(unit -> unit.getKey().matcher(word).matches()))
        .mapToDouble(Map.Entry::getValue)
        .findFirst();
  }

  private Optional<Stamp> stamp(List<String> cells) {
    // Extra cells may stand before a time that comes last.
    if (column >= cells.size()
        || (column == layout.width() - 1 && TableLayout.filledWidth(cells) > layout.width())) {
      return Optional.empty();
    }
    String cell = cells.get(column);
    if (cell.indexOf(':') < 0) {
      double value = layout.value(cell).orElse(Double.NaN);
      return Double.isFinite(value)
          ? Optional.of(new Stamp(Stamp.NO_DATE, value, Double.POSITIVE_INFINITY))
          : Optional.empty();
    }
    String half =
        column + 1 < cells.size() && cells.get(column + 1).matches("(?i)[ap]m")
            ? cells.get(column + 1)
            : "";
    int dateColumn = columns.date().orElse(cells.size());
    return Stamp.parse(
        (dateColumn < cells.size() ? cells.get(dateColumn) + " " : "") + cell + half, this::days);
  }

  private long[] days(String text) {
    if (!text.equals(date)) {
      date = text;
      days = Stamp.days(text);
    }
    return days;
  }

  /** Whether this row has the time of the one before, where every row so far had its own. */
  boolean standsStill(List<String> cells) {
    Stamp before = previous;
    return before != null
        && timeline.isEvenSoFar()
        && stamp(cells).filter(stamp -> stamp.secondsAfter(before) == 0).isPresent();
  }

  /** {@code row} counts samples from 0; {@code line} is for messages. */
  void accept(List<String> cells, long row, long line) {
    Optional<Stamp> stamp = stamp(cells);
    if (stamp.isEmpty() || Double.isNaN(scale)) {
      return;
    }
    stamps.accept(row, new Placed(stamp.get(), line));
    previous = stamp.get();
  }

  private void step(long row, Placed placed, double stepS) {
    if (first == null) {
      first = placed.stamp;
      firstRow = row;
    }
    if (stepS < 0) {
      boolean isEven = timeline.isEvenSoFar();
      require(
          stepS >= (!isEven ? -UNEVEN_OVERLAP_S : knownHz.isPresent() ? -EVEN_OVERLAP_S : 0),
          "the time on line %d is not after the one before. Sort the rows, remove repeats, or split the file.%s"
              .formatted(
                  placed.line,
                  stepS >= -EVEN_OVERLAP_S ? " If the times only jitter, pass --rate." : ""));
      stepsBack++;
    }
    timeline.accept(row, stepS);
  }

  private static boolean isSince1970(double seconds) {
    return seconds > 1e9 && seconds < 4e9;
  }

  /** Of the first row, where the times have a date that reads only one way. UTC with no offset. */
  Optional<Instant> start(double rateHz) {
    return Optional.ofNullable(first)
        .filter(it -> it.days().length == 1 || isSince1970(it.seconds() * scale))
        .map(
            it ->
                Arrays.stream(it.days()).sum() * 86_400 + it.seconds() * scale - firstRow / rateHz)
        .map(seconds -> Instant.ofEpochMilli(Math.round(seconds * 1000)));
  }

  /** Call once all rows are in. */
  Optional<Timeline.Reading> read() {
    stamps.finish(warnings::add);
    Optional<Timeline.Reading> reading = timeline.read(knownHz);
    if (reading.isPresent() && reading.get().rateHz() < MIN_RATE_HZ) {
      throw new NoRecordingException(
          "it has about %.1f rows a second, so it is a summary such as band powers. Export the raw signal."
              .formatted(reading.get().rateHz()));
    }
    if (stepsBack > 0) {
      warnings.add(
          "its times step back %d time(s); the rows are taken in their order".formatted(stepsBack));
    }
    return reading;
  }
}
