package dozewatch.detection;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The two channels that detection needs, and the labels that can stand for them. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum ChannelRole {
  VEOG("VEOG", List.of("veog"), List.of("fp1", "fp2", "fpz")),
  EEG("O2", List.of("o2"), List.of("o1", "oz"));

  private static final Set<String> DECORATION = Set.of("eeg", "exg", "pol", "ref", "uv", "v", "mv");

  private static final Pattern NO_VOLTAGE =
      Pattern.compile(
          "%|\\u03C9|(?<![a-z])(sat(uration)?|s[ap]o2|qual(ity)?|[ce]q|imp(edances?)?|[km]?ohms?|contact|flow|pow(er)?)(?![a-z])|(sat|quality|impedance)$");
  private static final Pattern VERTICAL =
      Pattern.compile("\\b(v[- ]?eog|eog[- ]?(v|vert|vertical)|veo|vertical)(?=\\d?\\b)\\d?");
  private static final Pattern IN_BRACKETS = Pattern.compile("(?i).*[(\\[]v[)\\]]\\s*");
  private static final Pattern JOINED_REFERENCE =
      Pattern.compile("\\b(?:eeg)?(o[12z]|fp[12z])(?:[am][12]|ref|avg?|le|cz)*\\b");
  private static final List<String> OCCIPITAL = List.of("o2", "o1", "oz");
  private static final Pattern SITE = Pattern.compile("[a-z]{1,2}(\\d{1,2}|z)");

  private final String label;
  private final List<String> exact;
  private final List<String> fallbacks;

  ChannelRole(String label, List<String> exact, List<String> fallbacks) {
    this.label = label;
    this.exact = exact;
    this.fallbacks = fallbacks;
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
    boolean areVolts = labels.stream().filter(IN_BRACKETS.asMatchPredicate()).count() > 1;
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

  /** The V of "EOG (V)" is for vertical or for volts. */
  public static boolean mayBeVolts(String name) {
    return name.matches("(?i)\\s*eog[\\s_]*[(\\[]v[)\\]]\\s*");
  }

  /** Whether a name or a unit says saturation, quality or impedance. */
  public static boolean isNoVoltage(String text) {
    return NO_VOLTAGE.matcher(text.toLowerCase(Locale.ROOT)).find();
  }

  public boolean isFallback(String name) {
    return rank(name) != 0;
  }

  private int rank(String name) {
    List<String> words = words(spelledAlike(name));
    String electrode = words.isEmpty() ? "" : words.get(0);
    if (exact.contains(electrode)) {
      return 0;
    }
    int fallback = fallbacks.indexOf(electrode);
    if (fallback >= 0) {
      return 2 + fallback;
    }
    // In a bipolar montage the occipital electrode comes second, as in P4-O2. Its sign is no
    // matter.
    return this == EEG
            && words.size() == 2
            && OCCIPITAL.contains(words.get(1))
            && SITE.matcher(words.get(0)).matches()
        ? 9 + OCCIPITAL.indexOf(words.get(1))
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
    return mayBeVolts(name)
        ? "veog"
        : JOINED_REFERENCE.matcher(VERTICAL.matcher(plain).replaceAll("veog")).replaceAll("$1");
  }

  /** A label without case, type prefix, padding and unit: "EOG E2:M1" gives e2 and m1. */
  public static List<String> words(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceAll("\\b(v[-_ ]eog|eog[-_ ]v)\\b", "veog");
    if (isNoVoltage(plain)) {
      return List.of(plain);
    }
    List<String> words =
        Arrays.stream(plain.split("[^a-z0-9]+"))
            .filter(word -> !word.isEmpty() && !DECORATION.contains(word))
            .toList();
    return words.size() > 1 && words.get(0).equals("eog") ? words.subList(1, words.size()) : words;
  }
}
