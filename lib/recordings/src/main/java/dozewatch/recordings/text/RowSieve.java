package dozewatch.recordings.text;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Tells a table's rows of samples from the other rows in it, in one pass. */
final class RowSieve {
  private static final Pattern EVENT =
      Pattern.compile("(?i)\\W?(event|marker|msg|trigger|stim|annotation|note|comment).*");

  /** Rows of a width that occurs this often are meant that way. */
  private static final int ORDINARY = 3;

  private static final int MAX_FOOTER = 5;

  /** How often something occurred, and the line on which it first did. */
  static final class Occurrences {
    long count;
    long firstLine;

    void add(long line) {
      firstLine = count++ == 0 ? line : firstLine;
    }

    void warn(String format, List<String> warnings) {
      if (count > 0) {
        warnings.add(format.formatted(count, firstLine));
      }
    }
  }

  private final TableLayout layout;
  private final Columns columns;
  private final int needed;
  private final Occurrences events = new Occurrences();
  private final Occurrences misfits = new Occurrences();
  private final Map<Integer, Occurrences> oddWidths = new TreeMap<>();
  private int lastWidth;
  private long lastLine;

  RowSieve(TableLayout layout, Columns columns) {
    this.layout = layout;
    this.columns = columns;
    needed = columns.channels().get(columns.channels().size() - 1) + 1;
  }

  /** Rows that make no sense are let pass only at the very end, as a footer. */
  boolean isSamples(List<String> cells, long line) {
    if (isEvent(cells)) {
      events.add(line);
      return false;
    }
    boolean fits = !startsWithText(cells);
    if (!fits) {
      misfits.add(line);
    }
    if (misfits.count > (fits ? 0 : MAX_FOOTER)) {
      throw new BadInputException(misfit(misfits.firstLine));
    }
    if (fits) {
      lastLine = line;
      lastWidth =
          cells.size() < needed
              ? cells.size()
              : hasExtraNumbers(cells) ? TableLayout.filledWidth(cells) : 0;
      if (lastWidth > 0) {
        oddWidths.computeIfAbsent(lastWidth, unused -> new Occurrences()).add(line);
      }
    }
    return fits;
  }

  private boolean hasExtraNumbers(List<String> cells) {
    return cells.size() > layout.width()
        && cells.subList(layout.width(), cells.size()).stream().anyMatch(NumberStyle::isNumber);
  }

  /** Words, and no value for any channel; or a row that says that it is one. */
  private boolean isEvent(List<String> cells) {
    int first = columns.channels().get(0);
    if (first < cells.size() && TableLayout.isPlain(cells.get(first)) && !startsWithText(cells)) {
      return false;
    }
    List<String> own =
        columns.channels().stream()
            .filter(column -> column < cells.size())
            .map(cells::get)
            .toList();
    if ((startsWithText(cells) && EVENT.matcher(cells.get(0)).matches())
        || (!own.isEmpty() && EVENT.matcher(own.get(0)).matches())) {
      return !isHeader(cells);
    }
    return own.stream().noneMatch(NumberStyle::isNumber)
        && own.stream().filter(RowSieve::isWord).count() < columns.channels().size()
        && cells.stream().anyMatch(RowSieve::isWord)
        && !isHeader(cells);
  }

  private boolean isHeader(List<String> cells) {
    return !cells.get(0).isEmpty() && cells.get(0).equals(layout.names().get(0));
  }

  private static boolean isWord(String cell) {
    return !TableLayout.isMissing(cell)
        && !NumberStyle.isNumber(cell)
        && !Stamp.isClock(cell)
        && !Stamp.isDate(cell);
  }

  /**
   * A repeated header, a spreadsheet error, or a row of totals with its label in the first cell.
   */
  private boolean startsWithText(List<String> cells) {
    String first = cells.get(0);
    boolean firstIsNumeric =
        columns.channels().get(0) == 0
            || columns.time().orElse(-1) == 0
            || columns.counter().orElse(-1) == 0;
    return firstIsNumeric
        && !first.isEmpty()
        && (Character.isLetter(first.charAt(0)) || first.charAt(0) == '#')
        && isWord(first);
  }

  /** Call once all rows are in. Returns whether the last row of samples was cut off. */
  boolean finish(List<String> warnings) {
    Occurrences last = oddWidths.get(lastWidth);
    boolean isCutOff = last != null && last.count == 1;
    if (isCutOff) {
      oddWidths.remove(lastWidth);
    }
    if (isCutOff || misfits.count > 0) {
      warnings.add(
          "from line %d on it has no whole rows of samples; that is left out"
              .formatted(isCutOff ? lastLine : misfits.firstLine));
    }
    oddWidths.forEach(
        (width, rows) -> {
          // A stray comma, or a value missing between spaces, would shift the cells.
          require(
              rows.count >= ORDINARY || (width < needed && layout.separator() != Separator.SPACES),
              misfit(rows.firstLine));
          rows.warn(
              width < needed
                  ? "%d row(s) end early, first on line %d; the rest counts as missing"
                  : "%d rows have extra cells, first on line %d; those cells are left out",
              warnings);
        });
    events.warn(
        "%d row(s) hold an event and no samples, first on line %d; they are skipped", warnings);
    return isCutOff;
  }

  private String misfit(long line) {
    return "line %d is not a row of %d values like those before it. Mend or remove it."
        .formatted(line, layout.width());
  }
}
