package dozewatch.recordings.bids;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.EyeElectrodes;
import dozewatch.recordings.bids.ChannelTable.Entry;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.channels.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives a recording the types, units and statuses in its channels.tsv. */
public final class ChannelDescriber {
  private static final int JUDGED_SAMPLES = 2000;

  /** The spread of a real EEG or EOG lies between these. */
  private static final double SMALLEST_UV = 0.5;

  private static final double LARGEST_UV = 20_000;

  private static final Pattern BELOW =
      Pattern.compile("(?i)\\b(below|under|lower|infra.?orbital|l?io|rio)(\\b|\\d)");
  private static final Pattern ABOVE =
      Pattern.compile("(?i)\\b(above|upper|supra.?orbital|l?so|rso)(\\b|\\d)");

  private final Recording whole;
  private final String source;
  private final List<Entry> entries;
  private final Set<String> warnings;

  /** The recording itself, if it has no channels.tsv. */
  public static Recording describe(Recording whole, Path file) throws IOException {
    Optional<Path> table = Bids.sideFile(file, "channels");
    return table.isEmpty() ? whole : new ChannelDescriber(whole, table.get()).recording();
  }

  private ChannelDescriber(Recording whole, Path table) throws IOException {
    this.whole = whole;
    source = String.valueOf(table.getFileName());
    entries = FileErrors.reading(table.toString(), () -> ChannelTable.read(table));
    warnings = new LinkedHashSet<>(whole.warnings());
  }

  private Recording recording() throws IOException {
    List<Channel> channels = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    for (Channel own : whole.channels()) {
      Optional<Entry> entry = entryOf(own);
      if (entry.isEmpty()) {
        unlisted.add(own.label());
        channels.add(own);
      } else {
        channels.add(
            new Channel(
                own.number(),
                own.name(),
                own.rateHz(),
                own.samples(),
                unit(own, entry.get()),
                own.gain(),
                notes(own, entry.get())));
      }
    }
    if (!unlisted.isEmpty()) {
      warnings.add(
          "%s does not list %s, so their type and status are not known"
              .formatted(source, String.join(", ", unlisted)));
    }
    return new Recording(
        channels, whole.samples(), whole.gaps(), whole.start(), List.copyOf(warnings));
  }

  private Optional<Entry> entryOf(Channel channel) {
    List<Entry> alike =
        entries.stream()
            .filter(
                entry -> ChannelRole.words(entry.name()).equals(ChannelRole.words(channel.name())))
            .toList();
    return alike.stream()
        .filter(entry -> alike.size() == 1 || entry.name().equals(channel.name()))
        .findFirst();
  }

  private Channel.Notes notes(Channel own, Entry entry) {
    List<String> names = List.of(own.name());
    boolean isEye = ChannelRole.VEOG.isAmong(names) || EyeElectrodes.isOne(own.name());
    boolean isOccipital = ChannelRole.EEG.isAmong(names);
    boolean mayServe =
        switch (entry.type()) {
          case "", "EEG" -> true;
          case "VEOG", "EOG" -> !isOccipital;
          // Converters give this type to whatever they were not told about.
          case "MISC", "OTHER" ->
              !isOccipital || entries.stream().noneMatch(other -> other.type().equals("EEG"));
          default -> false;
        };
    Optional<String> objection =
        entry.isBad()
            ? Optional.of("is marked bad in " + source)
            : Optional.of("has the type %s in %s".formatted(entry.type(), source))
                .filter(unused -> !mayServe && (isEye || isOccipital));
    Optional<String> standsFor =
        entry.type().equals("VEOG")
                && !EyeElectrodes.isOne(own.name())
                && (isVeog(entry) || entries.stream().noneMatch(ChannelDescriber::isVeog))
            ? Optional.of("VEOG" + side(own.name() + " " + entry.description()))
            : Optional.of(entry.type()).filter(unused -> !mayServe && !isEye && !isOccipital);
    return new Channel.Notes(own.notes().scale(), standsFor, objection);
  }

  private static boolean isVeog(Entry entry) {
    return !entry.isBad()
        && !ChannelRole.VEOG.isFallback(entry.name())
        && !EyeElectrodes.isOne(entry.name())
        && entry.type().equals("VEOG");
  }

  /** The type VEOG is also given to each electrode of the pair. */
  private static String side(String text) {
    boolean isBelow = BELOW.matcher(text).find();
    return isBelow == ABOVE.matcher(text).find() ? "" : isBelow ? " lower" : " upper";
  }

  /**
   * Converters write the unit that they work in, whatever the file holds. So where the two differ,
   * the signal's size decides.
   */
  private String unit(Channel own, Entry entry) throws IOException {
    OptionalDouble ownUv = Units.microvolts(own.unit());
    OptionalDouble listedUv = Units.microvolts(entry.unit());
    if (listedUv.isEmpty()) {
      return own.unit().isBlank() || ChannelRole.isNoVoltage(entry.unit())
          ? entry.unit()
          : own.unit();
    }
    if (listedUv.getAsDouble() == ownUv.orElse(1)) {
      return entry.unit();
    }
    double spread = spread(own);
    boolean ownFits = isPlausible(spread * ownUv.orElse(1));
    boolean listedFits = isPlausible(spread * listedUv.getAsDouble());
    boolean takesListed = ownUv.isPresent() ? listedFits && !ownFits : listedFits || !ownFits;
    String unit = takesListed ? entry.unit() : own.unit();
    if ((ownUv.isPresent() || !takesListed)
        && (ownFits || listedFits)
        && entry.type().matches("EEG|V?EOG|")) {
      warnings.add(
          "%s gives the unit %s where the file has %s; using %s, which fits the signal's size. Pass --unit to choose."
              .formatted(
                  source,
                  entry.unit(),
                  ownUv.isPresent() ? own.unit() : "none",
                  Units.microvolts(unit).isPresent() ? unit : "uV"));
    }
    return unit;
  }

  private static boolean isPlausible(double spreadUv) {
    return spreadUv >= SMALLEST_UV && spreadUv <= LARGEST_UV;
  }

  /** Between the quartiles of the first samples. */
  private double spread(Channel own) throws IOException {
    Signal.Source samples = () -> whole.samples().open(own.number());
    double[] sorted =
        Arrays.stream(samples.head((int) Math.min(JUDGED_SAMPLES, own.samples())))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sorted.length == 0
        ? 0
        : Math.abs(own.gain() * own.notes().scale())
            * (sorted[3 * sorted.length / 4] - sorted[sorted.length / 4]);
  }
}
