package dozewatch.recordings.text;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Means;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.Samples;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.channels.Timeline;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** CSV, TSV or other text with a row per sample. One pass counts and checks; cursors read again. */
public final class TableReader implements Samples {
  /** A board's first packet can be all zeros, far from its electrodes' offsets. */
  private static final double EMPTY_PACKET_JUMP = 1000;

  /** Later columns may be markers or sensors, which differ between a sample and its repeat. */
  private static final int COMPARED_CHANNELS = 8;

  private final TextFile file;
  private final TableLayout layout;
  private final Columns columns;
  private final List<String> warnings = new ArrayList<>();

  /** The lines of events and of repeated samples. */
  private final BitSet skipped = new BitSet();

  private TableReader(TextFile file) throws IOException {
    this.file = file;
    layout = TableLayout.sniff(file);
    columns = Columns.of(layout);
  }

  /**
   * @param givenHz the user's rate, which settles times that cannot give one
   */
  public static Recording read(TextFile file, OptionalDouble givenHz) throws IOException {
    return new TableReader(file).recording(givenHz);
  }

  private Recording recording(OptionalDouble givenHz) throws IOException {
    if (columns.channels().isEmpty()) {
      throw new NoRecordingException(
          "no column holds a signal. If it is a recording in another format, convert it to EDF.");
    }
    OptionalDouble statedHz = layout.statedRate();
    OptionalDouble knownHz = givenHz.isPresent() ? givenHz : statedHz;
    Optional<TimeColumn> time =
        columns.time().isPresent()
            ? Optional.of(new TimeColumn(layout, columns, knownHz, warnings))
            : Optional.empty();
    Optional<SampleCounter> counter =
        columns.counter().stream().mapToObj(this::counter).findFirst();
    long samples = scan(time, counter);
    Limits.check(columns.channels().size(), samples);
    Optional<Timeline.Reading> timed = time.flatMap(TimeColumn::read);
    OptionalDouble rateHz = Rates.settle(statedHz, givenHz, timed, warnings::add);
    List<Gap> gaps = gaps(timed, counter, givenHz.isPresent() ? givenHz : rateHz);
    Optional<Instant> start =
        time.flatMap(times -> times.start(rateHz.orElse(Double.POSITIVE_INFINITY)));
    List<Channel> channels = new ArrayList<>();
    for (int column : columns.channels()) {
      channels.add(
          new Channel(
              column + 1, layout.names().get(column), rateHz, samples, layout.unit(column), 1));
    }
    return new Recording(channels, this, gaps, start, warnings);
  }

  private SampleCounter counter(int column) {
    var steps = new Steps(Columns.values(layout, column));
    return new SampleCounter(steps, layout.sample().stream().map(this::identity).toList());
  }

  private List<Gap> gaps(
      Optional<Timeline.Reading> timed, Optional<SampleCounter> counter, OptionalDouble rateHz) {
    boolean timesTell =
        timed.filter(reading -> reading.isCertain() && !reading.losses().isEmpty()).isPresent();
    List<Timeline.Loss> byTime = timed.map(Timeline.Reading::losses).orElse(List.of());
    List<Timeline.Loss> byCount =
        counter.isPresent() && rateHz.isPresent() && byTime.isEmpty()
            ? counter.get().losses(rateHz.getAsDouble())
            : List.of();
    counter
        .flatMap(own -> own.warning(rateHz, timesTell || !byCount.isEmpty()))
        .ifPresent(warnings::add);
    return Timeline.gaps(
        byTime.isEmpty() ? byCount : byTime,
        rateHz.orElse(timed.map(Timeline.Reading::rateHz).orElse(1.0)));
  }

  private long scan(Optional<TimeColumn> time, Optional<SampleCounter> counter) throws IOException {
    var sieve = new RowSieve(layout, columns);
    var repeats = new RowSieve.Occurrences();
    long count = 0;
    // Each row waits for the next, since the last may be cut off in the middle of its time.
    List<String> held = List.of();
    long heldLine = 0;
    List<String> previous = List.of();
    try (var rows = new Rows()) {
      while (true) {
        List<String> cells = rows.next();
        long line = rows.lines.number();
        require(line < Integer.MAX_VALUE, "it has over two billion lines. Split it.");
        if (cells != null && !sieve.isSamples(cells, line)) {
          skipped.set((int) line);
          continue;
        }
        boolean isCutOff = cells == null && sieve.finish(warnings);
        if (!held.isEmpty() && !isCutOff) {
          if (isRepeat(held, previous, time, counter, count, heldLine)) {
            skipped.set((int) heldLine);
            repeats.add(heldLine);
          } else {
            if (time.isPresent()) {
              time.get().accept(held, count, heldLine);
            }
            count++;
          }
        }
        if (cells == null) {
          break;
        }
        previous = held;
        held = cells;
        heldLine = line;
      }
    }
    repeats.warn("%d repeated sample(s) are dropped, first on line %d", warnings);
    return count;
  }

  private boolean isRepeat(
      List<String> cells,
      List<String> previous,
      Optional<TimeColumn> time,
      Optional<SampleCounter> counter,
      long row,
      long line) {
    if (counter.isEmpty()) {
      return time.isPresent() && cells.equals(previous) && time.get().standsStill(cells);
    }
    List<String> identity = identity(cells);
    return !counter
        .get()
        .accept(layout.value(identity.get(0)).orElse(Double.NaN), identity, row, line);
  }

  /** The counter's cell and the first channels'. */
  private List<String> identity(List<String> cells) {
    List<String> identity = new ArrayList<>(List.of(cell(cells, columns.counter().orElseThrow())));
    columns.channels().stream()
        .limit(COMPARED_CHANNELS)
        .forEach(column -> identity.add(cell(cells, column)));
    return identity;
  }

  private static String cell(List<String> cells, int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  @Override
  public SampleCursor open(int number) throws IOException {
    var rows = new Rows();
    return SampleCursor.closing(
        rows,
        (into, count) -> {
          for (int i = 0; i < count; i++) {
            into[i] = rows.value(rows.required(), number - 1);
          }
        });
  }

  @Override
  public double[] means(List<Channel> channels) throws IOException {
    var means = new Means(channels.size());
    try (var rows = new Rows()) {
      for (long row = 0; row < channels.get(0).samples(); row++) {
        List<String> cells = rows.required();
        for (int channel = 0; channel < channels.size(); channel++) {
          means.add(channel, rows.value(cells, columns.channels().get(channel)));
        }
      }
    }
    return means.values();
  }

  private final class Rows implements Closeable {
    final Lines lines;
    private long taken;

    Rows() throws IOException {
      lines = new Lines(file);
    }

    @Nullable List<String> next() throws IOException {
      for (String line; (line = lines.next()) != null; ) {
        if (lines.number() > layout.preamble().size()
            && !skipped.get((int) lines.number())
            && !TableLayout.isSkipped(line)) {
          taken++;
          return layout.separator().split(line);
        }
      }
      return null;
    }

    List<String> required() throws IOException {
      List<String> cells = next();
      if (cells == null) {
        throw new EOFException();
      }
      return cells;
    }

    double value(List<String> cells, int column) {
      double value = parse(cell(cells, column), column);
      if (taken == 1 && value == 0 && columns.counter().isPresent() && layout.sample().size() > 1) {
        double second = layout.value(layout.sample().get(1).get(column)).orElse(0);
        return Math.abs(second) > EMPTY_PACKET_JUMP ? second : 0;
      }
      return value;
    }

    private double parse(String cell, int column) {
      try {
        return layout
            .value(cell)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "\"" + cell + "\" is no number. Mend it, or leave the cell empty."));
      } catch (BadInputException e) {
        throw new BadInputException(
            "line %d, column %d: %s".formatted(lines.number(), column + 1, e.getMessage()), e);
      }
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
