package dozewatch.detection;

import static dozewatch.detection.LabelRules.is;
import static dozewatch.detection.LabelRules.rule;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Knows the electrodes above and below an eye by their labels. Their difference is the VEOG. */
public final class EyeElectrodes {
  private EyeElectrodes() {}

  /**
   * The positions of the upper and the lower electrode, unless there is a VEOG of its own. The
   * forehead stands in for an upper one that is missing. Else empty.
   */
  public static int[] upperAndLower(List<String> labels) {
    int[] upper = on("upper", labels).toArray();
    int[] lower = belowEye(labels).toArray();
    if (upper.length == 0 && lower.length == 1 && isSurelyVertical(labels.get(lower[0]))) {
      upper = ChannelRole.VEOG.candidates(labels);
    }
    boolean hasOwn =
        labels.stream().anyMatch(name -> !ChannelRole.VEOG.isFallback(name) && !isOne(name));
    return upper.length == 1 && lower.length == 1 && !hasOwn
        ? new int[] {upper[0], lower[0]}
        : new int[0];
  }

  /** Alone, such an electrode shows a closure faintly and upside down. */
  public static IntStream belowEye(List<String> labels) {
    // Beside an R, an L is left.
    boolean isLeft = on("right", labels).findAny().isPresent();
    return on("lower", labels).filter(at -> !(isLeft && side(labels.get(at)).equals("l")));
  }

  /** Whether a label names a side of the eye. */
  public static boolean isOne(String name) {
    return Stream.of("upper", "lower", "right").anyMatch(where -> is(where, side(name)));
  }

  /** The one letter of "EOG L" or "EOG D" may as well be for left, or droit. */
  private static boolean isSurelyVertical(String name) {
    return side(name).length() > 1 || is("says-vertical", name.toLowerCase(Locale.ROOT));
  }

  private static IntStream on(String where, List<String> labels) {
    return IntStream.range(0, labels.size()).filter(at -> is(where, side(labels.get(at))));
  }

  private static String side(String name) {
    String plain = rule("separator").matcher(name.toLowerCase(Locale.ROOT).strip()).replaceAll(" ");
    Matcher label = rule("at-eye").matcher(plain);
    return !label.matches() ? "" : label.group(2) != null ? label.group(2) : label.group(3);
  }
}
