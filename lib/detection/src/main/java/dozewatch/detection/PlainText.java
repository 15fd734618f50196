package dozewatch.detection;

import java.util.regex.Pattern;

/** Keeps users' text from steering whatever shows it. */
public final class PlainText {
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+@-])");

  private PlainText() {}

  public static String printable(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(match -> "\\\\u%04x".formatted((int) match.group().charAt(0)));
  }

  /**
   * A spreadsheet would run a cell that starts like a formula. Where semicolons separate cells, one
   * can also start after a semicolon.
   */
  public static String forSpreadsheet(String text) {
    return FORMULA.matcher(printable(text)).replaceAll("$1'");
  }
}
