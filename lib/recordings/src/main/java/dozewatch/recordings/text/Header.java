package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.channels.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names and units in the lines before a table's samples. Both lists are as long as the table is
 * wide, with "" where there is none.
 */
record Header(List<String> names, List<String> units) {
  static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?:sampl[a-z]*[ _]?(?:rate|freq[a-z]*)|\\bsampling(?= ?[:=](?![^,;\\n"
              + "]*[mµu]s\\b))|\\bfs|\\bsrate|\\bsfreq)(?:[\\W_]{1,3}hz)?[^\\w-]{1,6}(?:eeg_)?(\\d+(?:\\.\\d+|,\\d+(?="
              + " ?k?hz))?) ?(k?)");
  private static final Pattern LISTED_NAMES =
      Pattern.compile(
          "(?i)\\b(?:labels|columns|channels|(?:channel"
              + " ?)?(?:names|titles?))\\s*[:=](.*?)(?=[\\s,;]+[\\w]+\\s*[:=]|$)");

  /**
   * The last line of words that has a cell per column; or the last but one, if units come between.
   * Failing that, names listed in a title, or a line that is longer or shorter than the rows.
   */
  static Header of(
      List<String> preamble, Separator separator, int width, List<List<String>> sample) {
    int filled =
        sample.stream()
            .filter(row -> row.size() == width)
            .mapToInt(TableLayout::filledWidth)
            .max()
            .orElse(width);
    int widest = sample.stream().mapToInt(TableLayout::filledWidth).max().orElse(width);
    List<List<String>> fitting = new ArrayList<>();
    List<List<String>> others = new ArrayList<>();
    for (int i = 0; i < preamble.size(); i++) {
      String line = preamble.get(i);
      List<String> cells = cells(line, separator, filled);
      int own = TableLayout.filledWidth(cells);
      if (own < Math.min(2, Math.max(1, filled)) || isEvent(cells)) {
        continue;
      }
      if (cells.stream().noneMatch(NumberStyle::isNumber)) {
        (own >= filled && own <= Math.max(width, widest) ? fitting : others).add(cells);
      } else if (own >= filled
          && own <= width
          && !fitting.isEmpty()
          && namesARole(fitting.get(fitting.size() - 1))
          && !TableLayout.isSkipped(line)) {
        throw new BadInputException(
            "line %d is not a row of samples. Mend or remove it.".formatted(i + 1));
      }
    }
    List<List<String>> aligned =
        others.stream()
            .flatMap(cells -> aligned(cells, separator, filled, sample).stream())
            .toList();
    Optional<List<String>> listed = listed(preamble, filled);
    if (fitting.stream().noneMatch(Header::namesARole) && listed.isPresent()) {
      return lastOf(List.of(listed.get()), width);
    }
    boolean prefersAligned =
        fitting.isEmpty()
            || (fitting.stream().noneMatch(Header::namesARole)
                && aligned.stream().anyMatch(Header::namesARole));
    if (prefersAligned && !fitting.isEmpty() && hasUnit(fitting.get(fitting.size() - 1))) {
      return lastOf(
          List.of(aligned.get(aligned.size() - 1), fitting.get(fitting.size() - 1)), width);
    }
    return lastOf(prefersAligned ? aligned : fitting, width);
  }

  /** A rate may follow the names, but elsewhere it makes the line a title. */
  private static List<String> cells(String line, Separator separator, int filled) {
    String bare = line.replaceFirst("^\\s*[#%/]+", "");
    List<String> cells = separator.split(bare);
    if (separator == Separator.SPACES && cells.size() > filled) {
      cells = separator.split(bare.replaceAll(" (?=[(\\[]\\S+[)\\]])", ""));
    }
    if (!STATED_RATE.matcher(line).find()) {
      return cells;
    }
    List<String> before = cells.subList(0, Math.min(filled, cells.size()));
    return separator != Separator.SPACES
            && cells.size() > filled
            && namesARole(before)
            && !STATED_RATE.matcher(String.join(" ", before)).find()
        ? before
        : List.of();
  }

  /** A time, and then nothing until some words. */
  private static boolean isEvent(List<String> cells) {
    return Stamp.isClock(cells.get(0))
        || (NumberStyle.isNumber(cells.get(0))
            && cells.stream().skip(1).noneMatch(NumberStyle::isNumber)
            && cells.size() > 1
            && cells.get(1).isEmpty());
  }

  private static Optional<List<String>> listed(List<String> preamble, int filled) {
    return preamble.stream()
        .flatMap(line -> LISTED_NAMES.matcher(line).results())
        .map(
            found ->
                Arrays.stream(found.group(1).split("[\\s,;|\"'\\[\\]]+"))
                    .filter(name -> !name.isEmpty())
                    .toList())
        .filter(names -> names.size() == filled && names.stream().noneMatch(NumberStyle::isNumber))
        .findFirst();
  }

  /** A line of another width, if the rows show which columns its cells belong to. */
  private static Optional<List<String>> aligned(
      List<String> cells, Separator separator, int filled, List<List<String>> sample) {
    int own = TableLayout.filledWidth(cells);
    if (own > filled) {
      // Between spaces, a name of two words would shift the rest.
      boolean areNames =
          cells.stream().allMatch(cell -> cell.length() <= 40 && !cell.matches(".*\\w[:=].*"));
      return separator != Separator.SPACES && areNames ? Optional.of(cells) : Optional.empty();
    }
    boolean firstIsNamed = Columns.namesTimeOrCounter(cells.get(0));
    if (own == filled - 1 && areRowNames(sample) && (!firstIsNamed || rises(sample, 1))) {
      return Optional.of(Stream.concat(Stream.of(""), cells.stream()).toList());
    }
    // Decimal commas between commas also make rows longer than their header.
    boolean mayBeSplit =
        separator == Separator.COMMA
            && sample.stream().flatMap(List::stream).noneMatch(cell -> cell.contains("."));
    return firstIsNamed && rises(sample, 0) && !mayBeSplit ? Optional.of(cells) : Optional.empty();
  }

  private static boolean areRowNames(List<List<String>> sample) {
    double[] numbers = numbers(sample, 0);
    return numbers.length == 0 || SampleCounter.fits(numbers);
  }

  private static boolean rises(List<List<String>> sample, int column) {
    var steps = new Steps(numbers(sample, column));
    return (!sample.isEmpty() && Stamp.isClock(sample.get(0).get(column)))
        || steps.count(step -> step > 0) > 0.9 * sample.size();
  }

  private static double[] numbers(List<List<String>> sample, int column) {
    return sample.stream()
        .map(row -> NumberStyle.POINT.parse(row.get(column).replace(',', '.')))
        .flatMapToDouble(OptionalDouble::stream)
        .toArray();
  }

  private static Header lastOf(List<List<String>> lines, int usualWidth) {
    List<String> last = lines.isEmpty() ? List.of() : lines.get(lines.size() - 1);
    List<String> before = lines.size() < 2 ? List.of() : lines.get(lines.size() - 2);
    boolean areUnits = !namesARole(last) && (namesARole(before) || hasUnit(last));
    List<String> names = areUnits ? before : last;
    int width = Math.max(usualWidth, TableLayout.filledWidth(names));
    return new Header(
        padded(names, width),
        padded(areUnits ? last.stream().map(Header::bare).toList() : List.of(), width));
  }

  private static boolean hasUnit(List<String> cells) {
    return cells.stream().anyMatch(unit -> Units.microvolts(bare(unit)).isPresent());
  }

  private static String bare(String unit) {
    return unit.replaceAll("[()\\[\\]]", "");
  }

  static List<String> padded(List<String> cells, int width) {
    return IntStream.range(0, width).mapToObj(i -> i < cells.size() ? cells.get(i) : "").toList();
  }

  static boolean namesARole(List<String> cells) {
    return Stream.of(ChannelRole.values()).anyMatch(role -> role.isAmong(cells));
  }
}
