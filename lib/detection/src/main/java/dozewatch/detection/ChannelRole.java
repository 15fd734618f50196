package dozewatch.detection;

import static dozewatch.detection.LabelRules.is;
import static dozewatch.detection.LabelRules.rule;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** The two channels that detection needs, and the labels that can stand for them. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum ChannelRole {
  VEOG("VEOG"),
  EEG("O2");

  private final String label;
  private final List<String> electrodes;

  ChannelRole(String label) {
    this.label = label;
    electrodes = List.of(rule(label).pattern().split("\\|"));
  }

  /** The name under which this channel is published. */
  public String label() {
    return label;
  }

  public static Optional<ChannelRole> named(String label) {
    return VEOG.label.equalsIgnoreCase(label)
        ? Optional.of(VEOG)
        : EEG.label.equalsIgnoreCase(label) ? Optional.of(EEG) : Optional.empty();
  }

  /** The positions of the labels that suit best: none, one, or several that tie. */
  public int[] candidates(List<String> labels) {
    // Beside other channels in volts, the V of "EOG (V)" is a unit too.
    boolean areVolts = labels.stream().filter(name -> is("in-volts", name)).count() > 1;
    int[] ranks =
        labels.stream()
            .mapToInt(name -> areVolts && mayBeVolts(name) ? Integer.MAX_VALUE : rank(name))
            .toArray();
    EyeElectrodes.belowEye(labels).forEach(at -> ranks[at] = Integer.MAX_VALUE);
    int best = Arrays.stream(ranks).min().orElse(Integer.MAX_VALUE);
    return IntStream.range(0, ranks.length)
        .filter(i -> ranks[i] == best && best != Integer.MAX_VALUE)
        .toArray();
  }

  public boolean isAmong(List<String> labels) {
    return candidates(labels).length > 0;
  }

  /** The V of "EOG (V)" is for vertical or for volts. */
  public static boolean mayBeVolts(String name) {
    return is("vertical-or-volts", name);
  }

  /** Whether a name or a unit says saturation, quality or impedance. */
  public static boolean isNoVoltage(String text) {
    return rule("no-voltage").matcher(text.toLowerCase(Locale.ROOT)).find();
  }

  public boolean isFallback(String name) {
    return rank(name) != 0;
  }

  private int rank(String name) {
    List<String> words = words(spelledAlike(name));
    if (!words.isEmpty() && electrodes.contains(words.get(0))) {
      return electrodes.indexOf(words.get(0));
    }
    // In a bipolar montage the occipital electrode comes second, as in P4-O2. Its sign is no
    // matter.
    boolean isPair = this == EEG && words.size() == 2 && is("site", words.get(0));
    return isPair && electrodes.contains(words.get(1))
        ? electrodes.size() + electrodes.indexOf(words.get(1))
        : Integer.MAX_VALUE;
  }

  /** A label without case, type prefix, padding, unit and reference: "EEG O2-Ref" gives "o2". */
  public static String electrode(String name) {
    List<String> words = words(name);
    return words.isEmpty() ? "" : words.get(0).replaceFirst("^e[ck]g[1i]*$", "ecg");
  }

  /** "VEO", "VEOG1" and "EOG (V)" give "veog", and "O2A1" gives "o2". */
  public static String spelledAlike(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('_', ' ');
    String vertical = rule("vertical").matcher(plain).replaceAll("veog");
    return mayBeVolts(name) ? "veog" : rule("joined-reference").matcher(vertical).replaceAll("$1");
  }

  /** A label without case, type prefix, padding and unit: "EOG E2:M1" gives e2 and m1. */
  public static List<String> words(String name) {
    String plain =
        rule("veog-in-two-words").matcher(name.toLowerCase(Locale.ROOT)).replaceAll("veog");
    if (isNoVoltage(plain)) {
      return List.of(plain);
    }
    List<String> words =
        Arrays.stream(plain.split("[^a-z0-9]+"))
            .filter(word -> !word.isEmpty() && !is("decoration", word))
            .toList();
    return words.size() > 1 && words.get(0).equals("eog") ? words.subList(1, words.size()) : words;
  }
}
