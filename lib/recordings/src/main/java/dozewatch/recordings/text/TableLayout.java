package dozewatch.recordings.text;

import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Steps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a text table is laid out, judged from its first lines.
 *
 * @param preamble the lines before the first row of samples
 * @param names one per column; empty where there is none, and likewise {@code units}
 * @param usualWidth that of most rows; the header may name more columns
 * @param sample the first rows, filled up to the width
 */
record TableLayout(
    Separator separator,
    NumberStyle style,
    List<String> preamble,
    List<String> names,
    List<String> units,
    int usualWidth,
    List<List<String>> sample) {
  private static final int SNIFFED_LINES = 600;
  private static final int SNIFFED_CHARS = 2 << 20;
  private static final int VOTING_LINES = 30;
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[-+]?(nan|inf(inity)?)|#?n/?a|null|none");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]{3,}[!?])");
  private static final Pattern UNIT_SUFFIX =
      Pattern.compile(".*?(?:[(\\[]([^)\\]]+)[)\\]]|[_ /](\\S{1,2}))");

  /** The largest step of an EOG in volts. */
  private static final double VOLTS_STEP = 0.01;

  static TableLayout sniff(TextFile file) throws IOException {
    List<String> lines = new ArrayList<>();
    try (var in = new Lines(file)) {
      int chars = 0;
      for (String line;
          lines.size() < SNIFFED_LINES && chars < SNIFFED_CHARS && (line = in.next()) != null; ) {
        lines.add(line);
        chars += line.length();
      }
    }
    List<String> content = lines.stream().filter(line -> !isSkipped(line)).toList();
    List<String> voters =
        content.subList(Math.max(0, content.size() - VOTING_LINES), content.size());
    Separator separator =
        Collections.max(
            List.of(Separator.values()), Comparator.comparingLong(s -> numbers(s, voters)));
    List<Integer> widths =
        voters.stream()
            .filter(line -> isSamples(line, separator, 1))
            .map(line -> separator.split(line).size())
            .toList();
    int width = mostCommon(widths);
    int narrowest =
        widths.stream()
            .filter(own -> Collections.frequency(widths, own) >= 3)
            .min(Integer::compare)
            .orElse(width);

    int first = 0;
    while (first < lines.size() && !isSamples(lines.get(first), separator, narrowest)) {
      first++;
    }
    if (first == lines.size()) {
      throw new NoRecordingException(
          "it is no recording that dozewatch knows: not MAT, EEGLAB, EDF, BDF, BrainVision, XDF or"
              + " a table of numbers. Convert it to EDF.");
    }
    if (isColumnNumbers(separator.split(lines.get(first)))) {
      first++;
    }
    List<List<String>> sample =
        lines.subList(first, lines.size()).stream()
            .filter(line -> !isSkipped(line))
            .map(separator::split)
            .filter(cells -> cells.size() >= narrowest && (words(cells) == 0 || isSamples(cells)))
            .toList();
    List<String> preamble = lines.subList(0, first);
    NumberStyle style =
        NumberStyle.infer(sample.stream().flatMap(List::stream), separator == Separator.SEMICOLON);
    List<List<String>> rows =
        sample.stream().map(row -> Header.padded(row, Math.max(width, row.size()))).toList();
    Header header = Header.of(preamble, separator, width, rows);
    int named = header.names().size();
    return new TableLayout(
        separator,
        style,
        preamble,
        header.names(),
        header.units(),
        width,
        rows.stream().map(row -> Header.padded(row, Math.max(named, row.size()))).toList());
  }

  int width() {
    return names.size();
  }

  /** From a row of units, or from a name such as "O2 (mV)". Empty if neither gives one. */
  String unit(int column) {
    Matcher suffix = UNIT_SUFFIX.matcher(names.get(column));
    if (!units.get(column).isEmpty() || !suffix.matches()) {
      return units.get(column);
    }
    String bracketed = suffix.group(1);
    if (ChannelRole.mayBeVolts(names.get(column))
        && new Steps(Columns.values(this, column)).count(step -> Math.abs(step) > VOLTS_STEP) > 0) {
      return "";
    }
    // "EOG V" is vertical, not volts.
    return bracketed != null
        ? bracketed
        : suffix.group(2).matches("(?i)[muµμn][vs]|s") ? suffix.group(2) : "";
  }

  OptionalDouble statedRate() {
    Matcher rate = Header.STATED_RATE.matcher(String.join("\n", preamble));
    if (!rate.find()) {
      return OptionalDouble.empty();
    }
    double hz =
        Double.parseDouble(rate.group(1).replace(',', '.')) * (rate.group(2).isEmpty() ? 1 : 1000);
    return hz > 0 ? OptionalDouble.of(hz) : OptionalDouble.empty();
  }

  /** NaN where the sample is missing; empty where the cell is something else. */
  OptionalDouble value(String cell) {
    if ((style == NumberStyle.POINT || style == NumberStyle.UNKNOWN) && isPlain(cell)) {
      return OptionalDouble.of(Double.parseDouble(cell));
    }
    return isMissing(cell) ? OptionalDouble.of(Double.NaN) : style.parse(cell);
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** A comment, or a row with nothing in it. */
  static boolean isSkipped(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c > ' ' && ",;|\"\u00A0\uFEFF".indexOf(c) < 0) {
        return c == '%'
            || (c == '#' && !SPREADSHEET_ERROR.matcher(line.substring(i)).lookingAt())
            || line.startsWith("//", i);
      }
    }
    return true;
  }

  static int filledWidth(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Digits with at most a sign and a point: nearly every cell, so it goes without a regex. */
  static boolean isPlain(String cell) {
    int digits = 0;
    int points = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != '.' || ++points > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  private static boolean isSamples(String line, Separator separator, int width) {
    List<String> cells = separator.split(line);
    return !isSkipped(line) && cells.size() >= width && isSamples(cells);
  }

  private static boolean isSamples(List<String> cells) {
    long words = words(cells);
    return cells.stream().filter(NumberStyle::isNumber).count() > words
        || (words == 0 && cells.stream().anyMatch(cell -> cell.equalsIgnoreCase("nan")));
  }

  private static long words(List<String> cells) {
    return cells.stream()
        .filter(
            cell ->
                !isMissing(cell)
                    && !NumberStyle.isNumber(cell)
                    && !cell.matches("\\d.*")
                    && !Stamp.isClock(cell))
        .count();
  }

  /** The header that pandas gives a bare array. */
  private static boolean isColumnNumbers(List<String> cells) {
    List<String> named = cells.get(0).isEmpty() ? cells.subList(1, cells.size()) : cells;
    return named.size() > 1
        && named.equals(IntStream.range(0, named.size()).mapToObj(Integer::toString).toList());
  }

  private static long numbers(Separator separator, List<String> lines) {
    return lines.stream()
        .flatMap(line -> separator.split(line).stream())
        .filter(NumberStyle::isNumber)
        .count();
  }

  /** Of those that tie, the widest. */
  private static int mostCommon(List<Integer> widths) {
    Comparator<Integer> byCount =
        Comparator.comparingInt(own -> Collections.frequency(widths, own));
    return widths.stream().max(byCount.thenComparing(Comparator.naturalOrder())).orElse(1);
  }
}
