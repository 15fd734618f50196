package dozewatch.recordings.text;

import dozewatch.recordings.channels.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What each column of a table is for. */
record Columns(List<Integer> channels, OptionalInt time, OptionalInt date, OptionalInt counter) {
  private static final Pattern TIME_NAME =
      Pattern.compile(
          "(?i)(t|[mu]?s|(m|milli)?sec(ond)?s?|min(utes?)?|elapsed.*|(date)?.?time.*|.*timestamps?)([\\W_].*)?");
  private static final Pattern COUNTER_NAME =
      Pattern.compile(
          "(?i)(sample.?|eeg.)?(index|idx|num(ber)?|no|nr|count(er)?)\\.?|samples?|n|pack(age|et).*|seq(uence)?(.?(no|num|number))?");
  private static final Pattern OPENBCI_CHANNELS =
      Pattern.compile("Number of channels = (\\d{1,2})");

  /** With fewer rows, an unnamed column cannot be told from a signal. */
  private static final int MIN_ROWS_TO_JUDGE = 20;

  static Columns of(TableLayout layout) {
    List<Integer> channels = new ArrayList<>();
    List<Integer> times = new ArrayList<>();
    List<Integer> dates = new ArrayList<>();
    List<Integer> counters = new ArrayList<>();
    for (int column = 0; column < layout.width(); column++) {
      String name = layout.names().get(column);
      double[] values = values(layout, column);
      boolean unnamed = name.isEmpty() && values.length >= MIN_ROWS_TO_JUDGE;
      String first = layout.sample().isEmpty() ? "" : layout.sample().get(0).get(column);
      if (Stamp.isDate(first)) {
        dates.add(column);
      } else if (TIME_NAME.matcher(name).matches()) {
        times.add(column);
      } else if (COUNTER_NAME.matcher(name).matches()
          || (unnamed && column == 0 && SampleCounter.fits(values))) {
        counters.add(column);
      } else if (unnamed && (isUnixTime(values) || (column <= 1 && isEvenlyRising(values)))) {
        times.add(column);
      } else if (isSignal(layout, column)) {
        channels.add(column);
      } else if (Stamp.isClock(first)) {
        times.add(column);
      }
    }
    String preamble = String.join("\n", layout.preamble());
    return new Columns(
        preamble.contains("%OpenBCI") ? electrodes(layout, preamble, channels) : channels,
        times.stream().mapToInt(i -> i).findFirst(),
        dates.stream().mapToInt(i -> i).findFirst(),
        counters.stream().mapToInt(i -> i).findFirst());
  }

  /** OpenBCI's boards have 4, 8 or 16 electrodes. The accelerometer and the pins follow them. */
  private static List<Integer> electrodes(
      TableLayout layout, String preamble, List<Integer> numeric) {
    Matcher stated = OPENBCI_CHANNELS.matcher(preamble);
    int count =
        stated.find()
            ? Integer.parseInt(stated.group(1))
            : Math.min(16, Integer.highestOneBit(layout.width() - 1));
    return numeric.stream().filter(column -> column >= 1 && column <= count).toList();
  }

  private static boolean isSignal(TableLayout layout, int column) {
    List<String> present =
        layout.sample().stream()
            .map(row -> row.get(column))
            .filter(cell -> !TableLayout.isMissing(cell))
            .toList();
    return present.isEmpty()
        ? !layout.names().get(column).isEmpty() && column < layout.usualWidth()
        : present.stream().filter(NumberStyle::isNumber).count() * 2 > present.size();
  }

  static double[] values(TableLayout layout, int column) {
    return layout.sample().stream()
        .map(row -> row.get(column))
        .filter(NumberStyle::isNumber)
        .mapToDouble(cell -> layout.value(cell).orElse(Double.NaN))
        .toArray();
  }

  static boolean namesTimeOrCounter(String name) {
    return TIME_NAME.matcher(name).matches() || COUNTER_NAME.matcher(name).matches();
  }

  private static boolean isUnixTime(double[] values) {
    return Arrays.stream(values)
        .allMatch(value -> (value > 1e9 && value < 1e13) || (value > 1e15 && value < 4e15));
  }

  private static boolean isEvenlyRising(double[] values) {
    var steps = new Steps(values);
    return steps.allRise() && steps.areEven();
  }
}
