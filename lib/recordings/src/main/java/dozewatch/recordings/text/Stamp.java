package dozewatch.recordings.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * A time of day, with whatever date and UTC offset it has.
 *
 * @param days the date as epoch days: none, one, or two where day and month could be either way
 *     round
 * @param seconds from midnight, less the offset
 * @param turnS after how long a clock with no date starts again; infinite for a plain number
 */
record Stamp(long[] days, double seconds, double turnS) {
  static final long[] NO_DATE = {};

  private static final double HOUR_S = 3600;
  private static final double DAY_S = 24 * HOUR_S;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:^|[\\sT_])(\\d{1,2}):(\\d\\d):(\\d\\d?)(?:[.,:](\\d+))?\\h*(?:([ap])\\.?\\h?m\\.?)?\\h*(?:z|utc|gmt)?(?:([-+])(\\d\\d?)(?::?(\\d\\d))?(?!\\d))?");
  private static final Pattern MINUTES = Pattern.compile("(\\d{1,4}):(\\d\\d[.,]\\d+)");
  private static final Pattern DATE =
      Pattern.compile("(?<!\\d)(\\d{1,4})[-/. ](\\d\\d?|\\p{Alpha}{3,9})[-/. ](\\d{1,4})(?!\\d)");
  private static final Pattern PACKED_DATE = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
  private static final Pattern MONTH_FIRST =
      Pattern.compile("(\\p{Alpha}{3,9})\\.? +(\\d\\d?),? +(\\d{4})");
  private static final List<String> MONTHS =
      List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

  static boolean isClock(String cell) {
    return cell.indexOf(':') > 0 && (CLOCK.matcher(cell).find() || MINUTES.matcher(cell).matches());
  }

  static boolean isDate(String cell) {
    return DATE.matcher(cell).matches() && days(cell).length > 0;
  }

  /**
   * @param dates the epoch days of the text around the clock; rows mostly repeat it
   */
  static Optional<Stamp> parse(String cell, Function<String, long[]> dates) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.find()) {
      Matcher minutes = MINUTES.matcher(cell);
      return minutes.matches()
          ? Optional.of(
              new Stamp(
                  NO_DATE,
                  60 * number(minutes, 1) + Double.parseDouble(minutes.group(2).replace(',', '.')),
                  HOUR_S))
          : Optional.empty();
    }
    String half = clock.group(5);
    int hour =
        half == null
            ? number(clock, 1)
            : number(clock, 1) % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    double fraction = clock.group(4) == null ? 0 : Double.parseDouble("." + clock.group(4));
    int offsetS =
        ("-".equals(clock.group(6)) ? -1 : 1) * (3600 * number(clock, 7) + 60 * number(clock, 8));
    return Optional.of(
        new Stamp(
            dates.apply(cell.substring(0, clock.start()) + " " + cell.substring(clock.end())),
            hour * HOUR_S + 60 * number(clock, 2) + number(clock, 3) + fraction - offsetS,
            half == null && hour == 12 ? DAY_S / 2 : DAY_S));
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }

  static long[] days(String text) {
    Matcher date = DATE.matcher(MONTH_FIRST.matcher(text).replaceFirst("$2 $1 $3"));
    if (!date.find()) {
      date = PACKED_DATE.matcher(text);
    }
    if (!date.find(0)) {
      return NO_DATE;
    }
    int first = number(date, 1);
    int last = number(date, 3);
    if (Character.isLetter(date.group(2).charAt(0))) {
      int month = MONTHS.indexOf(date.group(2).substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
      return (first > 31 ? day(first, month, last) : day(last, month, first)).toArray();
    }
    int middle = number(date, 2);
    return (first > 31
            ? day(first, middle, last)
            : LongStream.concat(day(last, middle, first), day(last, first, middle)))
        .distinct()
        .toArray();
  }

  private static LongStream day(int year, int month, int day) {
    try {
      return LongStream.of(LocalDate.of(year < 100 ? 2000 + year : year, month, day).toEpochDay());
    } catch (DateTimeException e) {
      return LongStream.empty();
    }
  }

  /** Of two ways to read a date, the one that puts it sooner after. */
  double secondsAfter(Stamp before) {
    double stepS = seconds - before.seconds;
    if (days.length > 0 && before.days.length > 0 && !Arrays.equals(days, before.days)) {
      return Arrays.stream(days)
          .flatMap(day -> Arrays.stream(before.days).map(earlier -> day - earlier))
          .mapToDouble(daysOn -> daysOn * DAY_S + stepS)
          .filter(step -> step > -HOUR_S)
          .min()
          .orElse(-DAY_S);
    }
    // From 12:59 to 1:00 on a 12-hour clock that does not say so, or past midnight with no date.
    boolean turns = before.turnS == DAY_S / 2 || days.length == 0;
    return turns && stepS < -before.turnS * 23 / 24 && stepS >= -before.turnS
        ? stepS + before.turnS
        : stepS;
  }
}
