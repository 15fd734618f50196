package dozewatch.recordings.mat;

import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.MatrixRecording;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.SomeChannels;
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
    Matrix matrix = (Matrix) variable.value();
    Descriptions described = variable.described();
    long count = variable.channels();
    List<String> names = described.names(count);
    List<String> warnings = new ArrayList<>();
    MatrixRecording whole =
        Toolboxes.matrix(matrix, count, names, OptionalDouble.empty(), index -> "", warnings);
    TimeVector first = TimeVector.firstChannelOf(whole);
    boolean isTime = first.onlyRises();
    OptionalDouble rateHz =
        rate(described, isTime ? Optional.of(first) : described.times(), warnings);
    MatrixRecording recording =
        Toolboxes.matrix(
            matrix, count, names, rateHz, index -> described.unit(index, count), warnings);
    return isTime ? new SomeChannels(recording, 1, (int) count) : recording;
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
    return new Vectors(channels, vectors, warnings.stream().distinct().toList());
  }

  private record Vectors(List<Channel> channels, List<Variable> vectors, List<String> warnings)
      implements Recording {
    @Override
    public SampleCursor open(int channel) throws IOException {
      return ((Matrix) vectors.get(channel).value()).source().open();
    }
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
