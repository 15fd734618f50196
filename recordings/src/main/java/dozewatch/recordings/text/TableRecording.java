package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Means;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** CSV, TSV or other text with a row per sample. One pass counts and checks; cursors read again. */
public final class TableRecording implements Recording {
  /** A board's first packet can be all zeros, far from its electrodes' offsets. */
  private static final double EMPTY_PACKET_JUMP = 1000;

  private final TextFile file;
  private final TableLayout layout;
  private final Columns columns;
  private final List<Channel> channels = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Gap> gaps;
  private final long samples;

  public TableRecording(TextFile file) throws IOException {
    this.file = file;
    layout = TableLayout.sniff(file);
    columns = Columns.of(layout);
    if (columns.channels().isEmpty()) {
      throw new BadInputException("no column holds a signal.");
    }
    Optional<TimeColumn> time =
        columns.time().stream().mapToObj(c -> new TimeColumn(layout, c, warnings)).findFirst();
    samples = scan(time);
    Limits.check(columns.channels().size(), samples);
    OptionalDouble rateHz = time.map(t -> t.rate(layout.statedRate())).orElse(layout.statedRate());
    gaps = time.map(t -> t.gaps(rateHz)).orElse(List.of());
    for (int column : columns.channels()) {
      channels.add(
          new Channel(
              column + 1, layout.names().get(column), rateHz, samples, layout.unit(column), 1));
    }
  }

  /** Rows that do not fit are let pass only at the very end, as a footer or a cut-off line. */
  private long scan(Optional<TimeColumn> time) throws IOException {
    int needed = columns.channels().get(columns.channels().size() - 1) + 1;
    var counter = new PacketCounter();
    long count = 0;
    long misfit = 0;
    int misfits = 0;
    try (var rows = new Rows()) {
      for (List<String> cells; (cells = rows.next()) != null; ) {
        if (cells.size() < needed
            || TableLayout.filledWidth(cells) > layout.width()
            || isText(cells)) {
          misfit = misfit == 0 ? rows.lines.number() : misfit;
          misfits++;
        } else if (misfit == 0) {
          if (time.isPresent()) {
            time.get().accept(cells, count, rows.lines.number());
          }
          if (columns.counter().isPresent() && columns.counter().getAsInt() < cells.size()) {
            counter.accept(
                layout.value(cells.get(columns.counter().getAsInt())).orElse(Double.NaN));
          }
          count++;
          continue;
        } else {
          misfits = Integer.MAX_VALUE;
        }
        if (misfits > 5) {
          throw new BadInputException(
              "line %d is not a row of %d values like those before it. Mend or remove it."
                  .formatted(misfit, layout.width()));
        }
      }
    }
    if (misfit != 0) {
      warnings.add(
          "from line %d on it has no whole rows of samples; that is left out".formatted(misfit));
    }
    if (counter.breaks > 0 && counter.breaks < count / 10) {
      warnings.add(
          "its sample counter skips %d time(s); lost samples make later times early"
              .formatted(counter.breaks));
    }
    return count;
  }

  /**
   * A repeated header, a spreadsheet error, or a row of totals with its label in the first cell.
   */
  private boolean isText(List<String> cells) {
    String first = cells.get(0);
    boolean firstIsNumeric =
        columns.channels().get(0) == 0
            || columns.time().orElse(-1) == 0
            || columns.counter().orElse(-1) == 0;
    return firstIsNumeric
        && !first.isEmpty()
        && (Character.isLetter(first.charAt(0)) || first.charAt(0) == '#')
        && !TableLayout.isMissing(first)
        && !TimeColumn.isClock(first);
  }

  /** Counts steps other than one, wraps to zero aside. */
  private static final class PacketCounter {
    double previous = Double.NaN;
    long breaks;

    void accept(double index) {
      breaks += index != 0 && Math.abs(index - previous - 1) > 0 ? 1 : 0;
      previous = index;
    }
  }

  @Override
  public SampleCursor open(int channel) throws IOException {
    int column = columns.channels().get(channel);
    var rows = new Rows();
    return new SampleCursor() {
      @Override
      public void read(double[] into, int count) throws IOException {
        for (int i = 0; i < count; i++) {
          into[i] = rows.value(rows.required(), column);
        }
      }

      @Override
      public void close() throws IOException {
        rows.close();
      }
    };
  }

  @Override
  public double[] means() throws IOException {
    var means = new Means(channels.size());
    try (var rows = new Rows()) {
      for (long row = 0; row < samples; row++) {
        List<String> cells = rows.required();
        for (int channel = 0; channel < channels.size(); channel++) {
          means.add(channel, rows.value(cells, columns.channels().get(channel)));
        }
      }
    }
    return means.values();
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public List<Gap> gaps() {
    return gaps;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  private final class Rows implements Closeable {
    final Lines lines;
    private long taken;

    Rows() throws IOException {
      lines = new Lines(file);
    }

    @Nullable List<String> next() throws IOException {
      for (String line; (line = lines.next()) != null; ) {
        if (lines.number() > layout.preamble().size() && !TableLayout.isSkipped(line)) {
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
      double value = parse(cells.get(column), column);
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
