package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.Samples;
import dozewatch.recordings.channels.Signal.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Makes one recording of arrays that cover the same time, each at its own rate. */
final class JoinedParts {
  /** Resampling may round a length by a sample or two. */
  private static final double WITHIN_SAMPLES = 2;

  private record Part(Variable variable, Recording recording) {
    long samples() {
      return recording.channels().get(0).samples();
    }

    OptionalDouble statedHz() {
      return recording.channels().get(0).rateHz();
    }
  }

  private final OptionalDouble givenHz;
  private final List<Part> parts = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /**
   * @param givenHz the user's rate, which is the EEG's where no part states one
   */
  JoinedParts(OptionalDouble givenHz) {
    this.givenHz = givenHz;
  }

  void add(Variable variable, Recording recording) {
    parts.add(new Part(variable, recording));
    warnings.addAll(recording.warnings());
  }

  Recording recording() {
    require(!parts.isEmpty(), "those variables hold no signal.");
    Part clock =
        parts.stream()
            .filter(part -> part.statedHz().isPresent())
            .findFirst()
            .or(() -> parts.stream().filter(part -> Modality.namesEeg(names(part))).findFirst())
            .orElse(parts.get(0));
    List<Recording> kept = new ArrayList<>();
    List<Channel> channels = new ArrayList<>();
    Map<Integer, Source> sources = new HashMap<>();
    List<String> unfit = new ArrayList<>();
    for (Part part : parts) {
      OptionalDouble rateHz = rate(part, clock);
      if (rateHz.isEmpty() && rate(clock, clock).isPresent()) {
        unfit.add(
            "%s states no rate, and its %d samples fit no whole rate over the %.1f s of %s"
                .formatted(
                    part.variable.path(), part.samples(), seconds(clock), clock.variable.path()));
        continue;
      }
      List<String> names = names(part);
      int before = channels.isEmpty() ? 0 : channels.get(channels.size() - 1).number();
      for (int i = 0; i < names.size(); i++) {
        Channel own = part.recording.channels().get(i);
        int number = before + own.number();
        sources.put(number, () -> part.recording.samples().open(own.number()));
        channels.add(
            new Channel(number, names.get(i), rateHz, own.samples(), own.unit(), own.gain()));
      }
      kept.add(part.recording);
    }
    List<String> names = channels.stream().map(Channel::name).toList();
    List<String> all = parts.stream().flatMap(part -> names(part).stream()).toList();
    if (Modality.namesVeog(all) != Modality.namesVeog(names)
        || Modality.namesEeg(all) != Modality.namesEeg(names)) {
      throw new BadInputException(String.join("; ", unfit) + ". Save its rate beside it, as fs.");
    }
    unfit.forEach(reason -> warnings.add(reason + ", so it is left out"));
    Limits.check(channels.size(), clock.samples());
    return new Recording(
        channels, new Joined(kept, sources), List.of(), kept.get(0).start(), List.copyOf(warnings));
  }

  /** Its own, or the one at which it lasts as long as the clock does. */
  private OptionalDouble rate(Part part, Part clock) {
    if (part.statedHz().isPresent()) {
      return part.statedHz();
    }
    OptionalDouble clockHz = clock.statedHz().isPresent() ? clock.statedHz() : givenHz;
    if (clockHz.isEmpty() || Math.abs(part.samples() - clock.samples()) <= WITHIN_SAMPLES) {
      return clockHz;
    }
    double wholeHz = Math.rint(part.samples() / seconds(clock));
    if (wholeHz < 1 || Math.abs(wholeHz * seconds(clock) - part.samples()) > WITHIN_SAMPLES) {
      return OptionalDouble.empty();
    }
    String path = part.variable.path();
    warnings.add(
        "%s states no rate; using %.0f Hz, at which it lasts as long as %s"
            .formatted(path.replaceFirst("\\.[^.]*$", ""), wholeHz, clock.variable.path()));
    return OptionalDouble.of(wholeHz);
  }

  private double seconds(Part clock) {
    return clock.samples() / clock.statedHz().orElseGet(givenHz::getAsDouble);
  }

  /** Among other arrays' channels, each needs a name that says where it is from. */
  private List<String> names(Part part) {
    Variable variable = part.variable;
    if (variable.isVector()) {
      return List.of(vectorName(variable));
    }
    return part.recording.channels().stream()
        .map(
            it ->
                it.name().isEmpty() && !part.equals(parts.get(0))
                    ? variable.name() + " " + it.number()
                    : it.name())
        .toList();
  }

  /** The field {@code v} of the struct {@code EOG} is "EOG v", unless a label names it. */
  private static String vectorName(Variable vector) {
    String[] path = vector.path().split("\\.", -1);
    if (path.length < 2 || Modality.of(vector.name()) != Modality.NEITHER) {
      return vector.name();
    }
    String struct = path[path.length - 2];
    return vector.described().names(1).stream()
        .filter(Modality::isRole)
        .findFirst()
        .orElse((Modality.of(struct) == Modality.NEITHER ? "" : struct + " ") + vector.name());
  }

  private record Joined(List<Recording> parts, Map<Integer, Source> sources) implements Samples {
    @Override
    public SampleCursor open(int number) throws IOException {
      return Objects.requireNonNull(sources.get(number)).open();
    }

    @Override
    public double[] means(List<Channel> channels) throws IOException {
      DoubleStream.Builder means = DoubleStream.builder();
      for (Recording part : parts) {
        Arrays.stream(part.means()).forEach(means);
      }
      return means.build().toArray();
    }
  }
}
