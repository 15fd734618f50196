package dozewatch.recordings;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.detection.EyeElectrodes;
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
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a recording's VEOG and EEG from the user's flags or the labels. */
public final class ChannelPicker {
  private static final double MIN_EEG_RATE_HZ = 100;
  private static final double MIN_VEOG_RATE_HZ = 50;

  /** Names that say a channel is neither of the two: other 10-20 sites and other sensors. */
  private static final Pattern OTHER_SIGNAL =
      Pattern.compile(
          "(af|f|fc|ft|c|cp|t|tp|p|po)(\\d{1,2}|z)|heog|horizontal|e[ckm]g.*|resp.*|trig.*|status");

  private final Recording recording;
  private final List<Channel> channels;
  private final ChannelNames names;
  private final ReadOptions options;
  private final Consumer<String> warnings;

  /** The stated rate that {@code --rate} replaces. None where one channel is read alone. */
  private OptionalDouble eegHz = OptionalDouble.empty();

  private OptionalInt guessedVeog = OptionalInt.empty();

  public ChannelPicker(Recording recording, ReadOptions options, Consumer<String> warnings) {
    this.recording = recording;
    this.channels = recording.channels();
    this.names = new ChannelNames(channels);
    this.options = options;
    this.warnings = warnings;
  }

  public Signal pick(ChannelRole role) throws IOException {
    eegHz = statedEegHz();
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
    require(signal.samples() != 0, signal.label() + " has no samples.");
    Limits.checkDuration(signal.seconds());
    return role == ChannelRole.VEOG && options.invertVeog() ? signal.times(-1) : signal;
  }

  /** Channels beside the VEOG and the EEG, by the names asked for. Absent ones are left out. */
  Map<String, Signal> others(List<String> wanted, double neededS) {
    Map<String, Signal> others = new LinkedHashMap<>();
    for (String name : wanted) {
      List<Integer> found = names.find(name, true);
      if (ChannelRole.named(name).isPresent() || found.isEmpty()) {
        continue;
      }
      Optional<String> objection = channels.get(found.get(0)).notes().objection();
      if (objection.isPresent()) {
        warnings.accept(name + " is left out: it " + objection.get());
        continue;
      }
      Signal signal = signal(found.get(0), options.unitUv());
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
    List<Integer> whole = names.find(spec, false);
    for (int dash = spec.indexOf('-'); whole.isEmpty() && dash > 0; ) {
      List<Integer> first = names.find(spec.substring(0, dash), true);
      List<Integer> second = names.find(spec.substring(dash + 1), true);
      if (!first.isEmpty() && !second.isEmpty() && !first.equals(second)) {
        return pair(names.only(first, spec, flag), names.only(second, spec, flag), unitUv);
      }
      dash = spec.indexOf('-', dash + 1);
    }
    return signal(names.only(whole.isEmpty() ? names.find(spec, true) : whole, spec, flag), unitUv);
  }

  private Signal pair(int first, int second, OptionalDouble unitUv) {
    Signal active = signal(first, unitUv);
    Signal reference = signal(second, unitUv);
    double rateHz = Math.max(active.rateHz(), reference.rateHz());
    return active.at(rateHz).minus(reference.at(rateHz));
  }

  /** A channel in microvolts, with the user's rate and unit where given. */
  private Signal signal(int index, OptionalDouble unitUv) {
    Channel channel = channels.get(index);
    if (options.rateHz().isEmpty() && channel.rateHz().isEmpty()) {
      throw new BadInputException(
          "the file does not give its sample rate. Pass --rate HZ. " + names.holdings());
    }
    double rateHz = rateHz(channel, eegHz).getAsDouble();
    if (Math.abs(channel.rateHz().orElse(rateHz) / rateHz - 1) > 0.001) {
      warnings.accept(
          "%s is at %s Hz according to the file; using %s"
              .formatted(
                  channel.label(),
                  plain(channel.rateHz().getAsDouble()),
                  rateHz == options.rateHz().getAsDouble()
                      ? "--rate " + plain(rateHz)
                      : plain(rateHz) + " Hz, since --rate is the EEG's"));
    }
    channel
        .notes()
        .objection()
        .ifPresent(why -> warnings.accept(channel.label() + " " + why + ", but is used as asked"));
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

  /** The file's, or the user's. Channels that are stored at several rates keep their ratios. */
  public OptionalDouble rateHz(Channel channel) {
    return rateHz(channel, statedEegHz());
  }

  private OptionalDouble rateHz(Channel channel, OptionalDouble replacedHz) {
    if (options.rateHz().isEmpty()) {
      return channel.rateHz();
    }
    double ratio = channel.rateHz().orElse(Double.NaN) / replacedHz.orElse(Double.NaN);
    return OptionalDouble.of(options.rateHz().getAsDouble() * (ratio > 0 ? ratio : 1));
  }

  /** Without a word of any fault, which picking the EEG reports. */
  private OptionalDouble statedEegHz() {
    Stream<Integer> found =
        options.eeg().isPresent()
            ? Stream.of(options.eeg().get(), options.eeg().get().split("-", -1)[0])
                .flatMap(spec -> names.find(spec, true).stream())
            : candidates(ChannelRole.EEG).stream();
    return found.limit(1).flatMapToDouble(at -> channels.get(at).rateHz().stream()).findFirst();
  }

  public double microvoltsPerValue(Channel channel) {
    return microvoltsPerValue(channel, options.unitUv());
  }

  private static double microvoltsPerValue(Channel channel, OptionalDouble unitUv) {
    return channel.gain()
        * unitUv.orElse(channel.notes().scale() * Units.microvolts(channel.unit()).orElse(1));
  }

  /** With none for a channel that measures no voltage, or that only the user may choose. */
  private List<String> labels() {
    return channels.stream()
        .map(channel -> channel.notes().objection().isPresent() ? "" : meaning(channel))
        .toList();
  }

  private List<Integer> candidates(ChannelRole role) {
    return Arrays.stream(role.candidates(labels())).boxed().toList();
  }

  private static String meaning(Channel channel) {
    return ChannelRole.isNoVoltage(channel.unit())
        ? ""
        : channel.notes().standsFor().orElse(channel.name());
  }

  /** Those that would have been chosen, but for an objection. */
  private void warnOfPassedOver(ChannelRole role) {
    List<String> all = channels.stream().map(ChannelPicker::meaning).toList();
    int[] halves = halves(role, all);
    for (int at : halves.length == 2 ? halves : role.candidates(all)) {
      Channel channel = channels.get(at);
      Optional<String> objection = channel.notes().objection();
      if (objection.isPresent()) {
        warnings.accept(
            "%s %s, and is passed over. Pass %s to use it."
                .formatted(channel.label(), objection.get(), flag(role)));
      }
    }
  }

  private static int[] halves(ChannelRole role, List<String> labels) {
    return role == ChannelRole.VEOG ? EyeElectrodes.upperAndLower(labels) : new int[0];
  }

  private Signal byLabel(ChannelRole role, OptionalDouble unitUv) throws IOException {
    warnOfPassedOver(role);
    int[] halves = halves(role, labels());
    if (halves.length == 0) {
      return signal(byLabel(role), unitUv);
    }
    Signal pair = pair(halves[0], halves[1], unitUv);
    if (!EyeElectrodes.isOne(labels().get(halves[0]))) {
      warnOfStandIn(role, pair.label());
    }
    return pair;
  }

  private void warnOfStandIn(ChannelRole role, String name) {
    warnings.accept(
        "no %s channel; using \"%s\". Pass %s to choose."
            .formatted(role.label(), name, flag(role)));
  }

  private int byLabel(ChannelRole role) throws IOException {
    List<Integer> found = candidates(role);
    if (found.isEmpty() && isUnlabelledPair()) {
      return ofPair(role);
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          "no %s channel found. Pass %s with a name, a number or A-B. %s"
              .formatted(role.label(), flag(role), names.holdings()));
    }
    int index = names.only(found, role.label(), flag(role));
    if (role.isFallback(labels().get(index))) {
      warnOfStandIn(role, channels.get(index).name());
    }
    return index;
  }

  private boolean isUnlabelledPair() {
    return channels.size() == 2
        && EyeElectrodes.belowEye(labels()).findAny().isEmpty()
        && channels.stream().noneMatch(ChannelPicker::isRuledOut);
  }

  private static boolean isRuledOut(Channel channel) {
    return OTHER_SIGNAL.matcher(ChannelRole.electrode(channel.name())).matches()
        || channel.notes().objection().isPresent()
        || !channel.notes().standsFor().orElse("VEOG").equals("VEOG")
        || ChannelRole.isNoVoltage(channel.name())
        || ChannelRole.isNoVoltage(channel.unit());
  }

  /** The one that the other role leaves over, or else the one that looks the part. */
  private int ofPair(ChannelRole role) throws IOException {
    ChannelRole other = role == ChannelRole.VEOG ? ChannelRole.EEG : ChannelRole.VEOG;
    List<Integer> taken =
        asked(other).map(spec -> names.find(spec, true)).orElse(candidates(other));
    int index;
    if (taken.size() == 1) {
      index = 1 - taken.get(0);
    } else {
      if (guessedVeog.isEmpty()) {
        guessedVeog = OptionalInt.of(guessVeog());
      }
      int veog = guessedVeog.getAsInt();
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

  private int guessVeog() throws IOException {
    var pair = new PairGuess(signal(0, options.unitUv()), signal(1, options.unitUv()));
    OptionalInt veog = pair.veog();
    if (veog.isEmpty()) {
      String faults = pair.faults().stream().map(it -> it + " ").collect(Collectors.joining());
      throw new BadInputException(
          "cannot tell the VEOG from the EEG by the signals. %sPass --veog with its number. %s"
              .formatted(faults, names.holdings()));
    }
    return veog.getAsInt();
  }

  private Optional<String> asked(ChannelRole role) {
    return role == ChannelRole.VEOG ? options.veog() : options.eeg();
  }

  private static String flag(ChannelRole role) {
    return role == ChannelRole.VEOG ? "--veog" : "--eeg";
  }

  public static String plain(double number) {
    return Double.isFinite(number)
        ? new BigDecimal(number, new MathContext(7)).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
