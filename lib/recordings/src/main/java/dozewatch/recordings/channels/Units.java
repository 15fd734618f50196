package dozewatch.recordings.channels;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spellings of voltage units. */
public final class Units {
  private static final Pattern UNIT =
      Pattern.compile(
          "(\\d*\\.?\\d+(?:e[-+]?\\d+)?)?\\s*(n|nano|u|µ|μ|micro|m|milli|)(?:v|volts?)");

  private Units() {}

  /** Microvolts per unit of "mV", "µV", "100uV" and the like. */
  public static OptionalDouble microvolts(String unit) {
    Matcher match = UNIT.matcher(unit.strip().toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return OptionalDouble.empty();
    }
    double multiple = match.group(1) == null ? 1 : Double.parseDouble(match.group(1));
    double prefix =
        switch (match.group(2)) {
          case "n", "nano" -> 1e-3;
          case "m", "milli" -> 1e3;
          case "" -> 1e6;
          default -> 1;
        };
    return multiple > 0 ? OptionalDouble.of(multiple * prefix) : OptionalDouble.empty();
  }
}
