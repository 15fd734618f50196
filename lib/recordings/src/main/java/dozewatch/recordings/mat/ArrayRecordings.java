package dozewatch.recordings.mat;

import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleMatrix;
import dozewatch.recordings.channels.Samples;
import dozewatch.recordings.mat.MatValue.Matrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reads plain arrays, with the rate, names and units that stand beside them.
 *
 * @param givenHz the user's rate
 */
record ArrayRecordings(OptionalDouble givenHz) {
  Recording matrix(Variable variable) throws IOException {
    Descriptions described = variable.described();
    long count = variable.channels();
    SampleMatrix samples = ((Matrix) variable.value()).withChannels(count);
    List<String> warnings = new ArrayList<>();
    var first = new TimeVector(() -> samples.open(1), samples.length());
    boolean isTime = first.onlyRises();
    OptionalDouble rateHz =
        rate(described, isTime ? Optional.of(first) : described.times(), warnings);
    List<Channel> channels =
        samples.channels(described.names(count), rateHz, index -> described.unit(index, count));
    return new Recording(channels.subList(isTime ? 1 : 0, channels.size()), samples, warnings);
  }

  Recording vectors(List<Variable> vectors) throws IOException {
    List<String> warnings = new ArrayList<>();
    List<Channel> channels = new ArrayList<>();
    // Each rate is worked out once, since that reads all the times.
    Map<Descriptions, OptionalDouble> rates = new HashMap<>();
    for (Variable vector : vectors) {
      Limits.check(vectors.size(), vector.size());
      Descriptions described = vector.described();
      OptionalDouble rateHz = rates.get(described);
      if (rateHz == null) {
        rateHz = rate(described, described.times(), warnings);
        rates.put(described, rateHz);
      }
      channels.add(
          new Channel(
              channels.size() + 1,
              vector.name(),
              rateHz,
              vector.size(),
              described.unit(vector.name()),
              1));
    }
    Samples samples = number -> ((Matrix) vectors.get(number - 1).value()).source().open();
    return new Recording(channels, samples, warnings.stream().distinct().toList());
  }

  private OptionalDouble rate(
      Descriptions described, Optional<TimeVector> times, List<String> warnings)
      throws IOException {
    if (times.isPresent()) {
      times.get().warnOfJumps(warnings::add);
    }
    Set<Double> stated = new TreeSet<>();
    for (MatValue value : described.rates().values()) {
      Descriptions.positive(value).ifPresent(stated::add);
    }
    // Elsewhere an isi lies between stimuli, so any stated rate wins.
    if (stated.isEmpty() && (times.isEmpty() || described.variables().containsKey("isi_units"))) {
      described.intervalRate().ifPresent(stated::add);
    }
    if (stated.size() > 1) {
      warnings.add("it states several sample rates: " + stated);
      return OptionalDouble.empty();
    }
    OptionalDouble timed = times.map(TimeVector::rate).orElse(OptionalDouble.empty());
    if (stated.isEmpty()) {
      return timed;
    }
    double rateHz = stated.iterator().next();
    timed.ifPresent(
        timedHz ->
            Rates.compare(
                givenHz.orElse(rateHz), timedHz, times.orElseThrow().length(), warnings::add));
    return OptionalDouble.of(rateHz);
  }
}
