package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A file's decimal mark. Most numbers show their own; "1,234" and "1.234" do not, and are read as
 * the file's other numbers suggest.
 */
public enum NumberStyle {
  POINT,
  COMMA,
  /** Both occur. */
  MIXED,
  /** Nothing shows it, so a point is a decimal mark and a comma could be either. */
  UNKNOWN;

  private static final Pattern SPACES =
      Pattern.compile("(?<=\\d)[ '\u2019\u00A0\u202F](?=\\d{3}(?!\\d))");
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", "\\.");

  private static Pattern pattern(String mark, String group) {
    return Pattern.compile(
        "[-+]?(?:(?:\\d+|[1-9]\\d{0,2}(?:%2$s\\d{3})+)(?:%1$s\\d*)?|%1$s\\d+)(?:[eE][-+]?\\d+)?"
            .formatted(mark, group));
  }

  /**
   * @param semicolons whether they separate the cells, which is what decimal commas bring about
   */
  public static NumberStyle infer(Stream<String> cells, boolean semicolons) {
    boolean point = false;
    boolean comma = false;
    boolean doubtfulComma = false;
    for (String cell : cells.map(NumberStyle::tidy).toList()) {
      boolean fitsPoint = WITH_POINT.matcher(cell).matches();
      boolean fitsComma = WITH_COMMA.matcher(cell).matches();
      point |= fitsPoint && !fitsComma;
      comma |= fitsComma && !fitsPoint;
      doubtfulComma |= fitsPoint && fitsComma && cell.contains(",");
    }
    if (point) {
      return comma ? MIXED : POINT;
    }
    return comma || (semicolons && doubtfulComma) ? COMMA : UNKNOWN;
  }

  public static boolean isNumber(String cell) {
    return POINT.parse(cell).isPresent();
  }

  /** Empty when the cell is no number. */
  public OptionalDouble parse(String cell) {
    String text = tidy(cell);
    boolean decimalComma;
    if (AMBIGUOUS.matcher(text).matches()) {
      if (this == MIXED || (this == UNKNOWN && text.contains(","))) {
        throw new BadInputException(
            "\"%s\" could have a decimal mark or a thousands separator. Use a decimal point throughout, and no separators."
                .formatted(text));
      }
      decimalComma = this == COMMA;
    } else if (WITH_POINT.matcher(text).matches()) {
      decimalComma = false;
    } else if (WITH_COMMA.matcher(text).matches()) {
      decimalComma = true;
    } else {
      return OptionalDouble.empty();
    }
    String plain = decimalComma ? text.replace(".", "").replace(',', '.') : text.replace(",", "");
    return OptionalDouble.of(Double.parseDouble(plain));
  }

  /** Without the spaces, visible or not, that people and spreadsheets leave around a cell. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (to > from && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }

  private static String tidy(String cell) {
    String text = trim(cell).replace('\u2212', '-');
    return SPACES.matcher(text.startsWith("'") ? text.substring(1) : text).replaceAll("");
  }
}
