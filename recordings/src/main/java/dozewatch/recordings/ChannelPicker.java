package dozewatch.recordings;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.channels.Units;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds a recording's VEOG and EEG from the user's flags or the labels. */
public final class ChannelPicker {
  private static final int MAX_LISTED = 40;
  private static final double MIN_EEG_RATE_HZ = 100;
  private static final double MIN_VEOG_RATE_HZ = 50;

  /** Names that say a channel is neither of the two: other 10-20 sites and other sensors. */
  private static final Pattern OTHER_SIGNAL =
      Pattern.compile(
          "(af|f|fc|ft|c|cp|t|tp|p|po)(\\d{1,2}|z)|heog|horizontal|e[ckm]g.*|resp.*|trig.*|status");

  private final Recording recording;
  private final List<Channel> channels;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private OptionalInt guessedVeog = OptionalInt.empty();

  public ChannelPicker(Recording recording, ReadOptions options, Consumer<String> warnings) {
    this.recording = recording;
    this.channels = recording.channels();
    this.options = options;
    this.warnings = warnings;
  }

  public Signal pick(ChannelRole role) throws IOException {
    Optional<String> asked = asked(role);
    OptionalDouble unitUv = options.unitUvOf(role);
    Signal signal =
        asked.isPresent() ? named(asked.get(), flag(role), unitUv) : byLabel(role, unitUv);
    double neededHz = role == ChannelRole.EEG ? MIN_EEG_RATE_HZ : MIN_VEOG_RATE_HZ;
    if (signal.rateHz() < neededHz) {
      throw new BadInputException(
          "%s is sampled at %s Hz, but detection needs %s Hz or more. Pass --rate if that is wrong, or another %s."
              .formatted(signal.label(), plain(signal.rateHz()), plain(neededHz), flag(role)));
    }
    if (signal.samples() == 0) {
      throw new BadInputException(signal.label() + " has no samples.");
    }
    Limits.checkDuration(signal.seconds());
    return role == ChannelRole.VEOG && options.invertVeog() ? signal.times(-1) : signal;
  }

  /** Channels beside the VEOG and the EEG, by the names asked for. Absent ones are left out. */
  Map<String, Signal> others(List<String> wanted, double neededS) {
    Map<String, Signal> others = new LinkedHashMap<>();
    for (String name : wanted) {
      List<Integer> found = find(name, true);
      if (ChannelRole.named(name).isPresent() || found.isEmpty()) {
        continue;
      }
      Signal signal = signal(found.get(0));
      if (found.size() > 1 || signal.seconds() < neededS) {
        warnings.accept(
            name
                + " is left out: "
                + (found.size() > 1 ? "several channels fit that name" : "it is too short"));
      } else {
        others.put(name, signal);
      }
    }
    return others;
  }

  /** A name, a number or a bipolar pair, as the user wrote it after {@code flag}. */
  public Signal named(String spec, String flag) {
    return named(spec, flag, options.unitUv());
  }

  private Signal named(String spec, String flag, OptionalDouble unitUv) {
    List<Integer> whole = find(spec, false);
    for (int dash = spec.indexOf('-'); whole.isEmpty() && dash > 0; ) {
      List<Integer> first = find(spec.substring(0, dash), true);
      List<Integer> second = find(spec.substring(dash + 1), true);
      if (!first.isEmpty() && !second.isEmpty()) {
        return pair(only(first, spec, flag), only(second, spec, flag), unitUv);
      }
      dash = spec.indexOf('-', dash + 1);
    }
    return signal(only(whole.isEmpty() ? find(spec, true) : whole, spec, flag), unitUv);
  }

  private Signal pair(int first, int second, OptionalDouble unitUv) {
    Signal active = signal(first, unitUv);
    Signal reference = signal(second, unitUv);
    double rateHz = Math.max(active.rateHz(), reference.rateHz());
    return active.at(rateHz).minus(reference.at(rateHz));
  }

  /** A channel in microvolts, with the user's rate and unit where given. */
  public Signal signal(int index) {
    return signal(index, options.unitUv());
  }

  private Signal signal(int index, OptionalDouble unitUv) {
    Channel channel = channels.get(index);
    if (options.rateHz().isEmpty() && channel.rateHz().isEmpty()) {
      throw new BadInputException(
          "the file does not give its sample rate. Pass --rate HZ. " + holdings());
    }
    double rateHz = options.rateHz().orElseGet(() -> channel.rateHz().getAsDouble());
    if (Math.abs(channel.rateHz().orElse(rateHz) / rateHz - 1) > 0.001) {
      warnings.accept(
          "%s is at %s Hz according to the file; using --rate %s"
              .formatted(channel.label(), plain(channel.rateHz().getAsDouble()), plain(rateHz)));
    }
    if (unitUv.isEmpty()
        && Units.microvolts(channel.unit()).isEmpty()
        && !channel.unit().isBlank()) {
      warnings.accept(
          "%s has the unit \"%s\", taken as microvolts. Pass --unit if it is not."
              .formatted(channel.label(), channel.unit()));
    }
    return new Signal(channel.label(), rateHz, channel.samples(), () -> recording.open(index))
        .times(microvoltsPerValue(channel, unitUv));
  }

  public double microvoltsPerValue(Channel channel) {
    return microvoltsPerValue(channel, options.unitUv());
  }

  private static double microvoltsPerValue(Channel channel, OptionalDouble unitUv) {
    return channel.gain() * unitUv.orElse(Units.microvolts(channel.unit()).orElse(1));
  }

  /** With none for a channel that measures no voltage. */
  private List<String> labels() {
    return channels.stream()
        .map(channel -> ChannelRole.isNoVoltage(channel.unit()) ? "" : channel.name())
        .toList();
  }

  private Signal byLabel(ChannelRole role, OptionalDouble unitUv) throws IOException {
    int[] halves = role == ChannelRole.VEOG ? ChannelRole.upperAndLower(labels()) : new int[0];
    return halves.length == 2 ? pair(halves[0], halves[1], unitUv) : signal(byLabel(role), unitUv);
  }

  private int byLabel(ChannelRole role) throws IOException {
    int[] found = role.candidates(labels());
    if (found.length == 0 && isUnlabelledPair()) {
      return ofPair(role);
    }
    if (found.length == 0) {
      throw new BadInputException(
          "no %s channel found. Pass %s with a name, a number or A-B. %s"
              .formatted(role.label(), flag(role), holdings()));
    }
    int index = only(Arrays.stream(found).boxed().toList(), role.label(), flag(role));
    String name = channels.get(index).name();
    if (role.isFallback(name)) {
      warnings.accept(
          "no %s channel; using \"%s\". Pass %s to choose."
              .formatted(role.label(), name, flag(role)));
    }
    return index;
  }

  private boolean isUnlabelledPair() {
    return channels.size() == 2
        && channels.stream()
            .noneMatch(
                channel ->
                    OTHER_SIGNAL.matcher(ChannelRole.electrode(channel.name())).matches()
                        || ChannelRole.isNoVoltage(channel.name())
                        || ChannelRole.isNoVoltage(channel.unit()));
  }

  /** The one that the other role leaves over, or else the one that looks the part. */
  private int ofPair(ChannelRole role) throws IOException {
    ChannelRole other = role == ChannelRole.VEOG ? ChannelRole.EEG : ChannelRole.VEOG;
    List<Integer> taken =
        asked(other)
            .map(spec -> find(spec, true))
            .orElse(Arrays.stream(other.candidates(labels())).boxed().toList());
    int index;
    if (taken.size() == 1) {
      index = 1 - taken.get(0);
    } else {
      if (guessedVeog.isEmpty()) {
        guessedVeog = PairGuess.veog(signal(0), signal(1));
      }
      int veog =
          guessedVeog.orElseThrow(
              () ->
                  new BadInputException(
                      "cannot tell the VEOG from the EEG by the signals. Pass --veog with its"
                          + " number. "
                          + holdings()));
      index = role == ChannelRole.VEOG ? veog : 1 - veog;
    }
    warnings.accept(
        "no channel is named %s; using %s, %s. Pass %s to choose."
            .formatted(
                role.label(),
                channels.get(index).label(),
                taken.size() == 1 ? "the other of the two" : "which looks like it",
                flag(role)));
    return index;
  }

  /** By exact name, then ignoring case and punctuation, then number, then electrode alone. */
  private List<Integer> find(String spec, boolean byElectrode) {
    String wanted = spec.strip();
    List<Predicate<Channel>> tests =
        List.of(
            channel -> channel.name().equals(wanted),
            channel -> bare(channel.name()).equals(bare(wanted)),
            channel -> Integer.toString(channel.number()).equals(wanted),
            channel -> byElectrode && isAt(channel, channel.name(), wanted),
            channel ->
                byElectrode && isAt(channel, ChannelRole.spelledAlike(channel.name()), wanted));
    for (Predicate<Channel> test : tests) {
      List<Integer> found =
          IntStream.range(0, channels.size())
              .filter(i -> !bare(wanted).isEmpty() && test.test(channels.get(i)))
              .boxed()
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static boolean isAt(Channel channel, String name, String electrode) {
    return !ChannelRole.isNoVoltage(channel.unit())
        && ChannelRole.electrode(name).equals(bare(electrode).replaceFirst("-ref$", ""));
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^eeg |[\\s._]", "");
  }

  private int only(List<Integer> found, String spec, String flag) {
    if (found.isEmpty()) {
      throw new BadInputException(
          "no channel \"%s\". Pass %s with a name, a number or A-B. %s"
              .formatted(spec, flag, holdings()));
    }
    if (found.size() > 1) {
      throw new BadInputException(
          "several channels fit %s: %s. Pass %s with the number of one."
              .formatted(spec, list(found.stream().map(channels::get).toList()), flag));
    }
    return found.get(0);
  }

  private Optional<String> asked(ChannelRole role) {
    return role == ChannelRole.VEOG ? options.veog() : options.eeg();
  }

  private static String flag(ChannelRole role) {
    return role == ChannelRole.VEOG ? "--veog" : "--eeg";
  }

  private String holdings() {
    return "It holds %s, with %d samples.".formatted(list(channels), channels.get(0).samples());
  }

  private static String list(List<Channel> listed) {
    if (listed.stream().allMatch(channel -> channel.name().isEmpty()) && listed.size() > 1) {
      return "unnamed channels %d to %d"
          .formatted(listed.get(0).number(), listed.get(listed.size() - 1).number());
    }
    return listed.stream()
            .limit(MAX_LISTED)
            .map(
                channel ->
                    channel.name().isEmpty()
                        ? channel.label()
                        : "%s (number %d)".formatted(channel.name(), channel.number()))
            .collect(Collectors.joining(", "))
        + (listed.size() > MAX_LISTED ? " and " + (listed.size() - MAX_LISTED) + " more" : "");
  }

  public static String plain(double number) {
    return Double.isFinite(number)
        ? new BigDecimal(number, new MathContext(7)).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
