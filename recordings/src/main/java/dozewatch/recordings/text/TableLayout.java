package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a text table is laid out, judged from its first lines.
 *
 * @param preamble the lines before the first row of samples
 * @param names one per column; empty where there is none, and likewise {@code units}
 * @param sample the first rows
 */
record TableLayout(
    Separator separator,
    NumberStyle style,
    List<String> preamble,
    List<String> names,
    List<String> units,
    List<List<String>> sample) {
  private static final int SNIFFED_LINES = 600;
  private static final int SNIFFED_CHARS = 2 << 20;
  private static final int VOTING_LINES = 30;
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[-+]?(nan|inf(inity)?)|#?n/?a|null|none");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]{3,}[!?])");
  private static final Pattern UNIT_SUFFIX =
      Pattern.compile(".*?(?:[(\\[]([^)\\]]+)[)\\]]|[_ /](\\S{1,2}))");
  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?:sampl[a-z]*["
              + " _]?(?:rate|freq[a-z]*)|\\bfs|\\bsrate|\\bsfreq)(?:[\\W_]{1,3}hz)?[^\\w-]{1,6}(\\d+(?:\\.\\d+|,\\d+(?="
              + " ?k?hz))?) ?(k?)");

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
    int width = mostCommon(voters.stream().map(line -> separator.split(line).size()).toList());

    int first = 0;
    while (first < lines.size() && !isSamples(lines.get(first), separator, width)) {
      first++;
    }
    if (first == lines.size()) {
      throw new BadInputException(
          "it is no recording that dozewatch knows: not MAT, EEGLAB, EDF, BDF, BrainVision or a"
              + " table of numbers.");
    }
    if (isColumnNumbers(separator.split(lines.get(first)))) {
      first++;
    }
    List<List<String>> sample =
        lines.subList(first, lines.size()).stream()
            .filter(line -> !isSkipped(line))
            .map(separator::split)
            .filter(cells -> cells.size() >= width)
            .toList();
    List<String> preamble = lines.subList(0, first);
    NumberStyle style =
        NumberStyle.infer(sample.stream().flatMap(List::stream), separator == Separator.SEMICOLON);
    return headed(separator, style, preamble, width, sample);
  }

  /**
   * The header is the last line of words before the samples that has a cell per column; or the last
   * but one, if units come between.
   */
  private static TableLayout headed(
      Separator separator,
      NumberStyle style,
      List<String> preamble,
      int width,
      List<List<String>> sample) {
    List<String> blank = Collections.nCopies(width, "");
    int filled = sample.stream().mapToInt(TableLayout::filledWidth).max().orElse(width);
    List<List<String>> rows = new ArrayList<>(List.of(blank, blank));
    for (int i = 0; i < preamble.size(); i++) {
      String line = preamble.get(i);
      List<String> cells = new ArrayList<>(separator.split(line.replaceFirst("^\\s*[#%/]+", "")));
      if (filledWidth(cells) < filled
          || filledWidth(cells) > width
          || STATED_RATE.matcher(line).find()) {
        continue;
      }
      if (cells.stream().noneMatch(NumberStyle::isNumber)) {
        cells.addAll(blank);
        rows.add(cells.subList(0, width));
      } else if (namesARole(rows.get(rows.size() - 1)) && !isSkipped(line)) {
        throw new BadInputException(
            "line %d is not a row of samples. Mend or remove it.".formatted(i + 1));
      }
    }
    List<String> last = rows.get(rows.size() - 1);
    List<String> before = rows.get(rows.size() - 2);
    List<String> units = last.stream().map(TableLayout::bare).toList();
    boolean areUnits =
        !namesARole(last)
            && (namesARole(before)
                || units.stream().anyMatch(unit -> Units.microvolts(unit).isPresent()));
    return new TableLayout(
        separator, style, preamble, areUnits ? before : last, areUnits ? units : blank, sample);
  }

  private static boolean namesARole(List<String> cells) {
    return Stream.of(ChannelRole.values()).anyMatch(role -> role.candidates(cells).length > 0);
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
    // "EOG V" is vertical, not volts.
    return bracketed != null
        ? bracketed
        : suffix.group(2).matches("(?i)[muµμn][vs]|s") ? suffix.group(2) : "";
  }

  OptionalDouble statedRate() {
    Matcher rate = STATED_RATE.matcher(String.join("\n", preamble));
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
  private static boolean isPlain(String cell) {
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
    long numbers = cells.stream().filter(NumberStyle::isNumber).count();
    long words =
        cells.stream()
            .filter(
                cell -> !isMissing(cell) && !NumberStyle.isNumber(cell) && !cell.matches("\\d.*"))
            .count();
    boolean allMissing =
        words == 0 && cells.stream().anyMatch(cell -> cell.equalsIgnoreCase("nan"));
    return !isSkipped(line) && cells.size() >= width && (numbers > words || allMissing);
  }

  /** The header that pandas gives a bare array. */
  private static boolean isColumnNumbers(List<String> cells) {
    List<String> named = cells.get(0).isEmpty() ? cells.subList(1, cells.size()) : cells;
    return named.size() > 1
        && named.equals(IntStream.range(0, named.size()).mapToObj(Integer::toString).toList());
  }

  private static String bare(String unit) {
    return unit.replaceAll("[()\\[\\]]", "");
  }

  private static long numbers(Separator separator, List<String> lines) {
    return lines.stream()
        .flatMap(line -> separator.split(line).stream())
        .filter(NumberStyle::isNumber)
        .count();
  }

  private static int mostCommon(List<Integer> widths) {
    return widths.stream()
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(1);
  }
}
