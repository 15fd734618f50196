package dozewatch.recordings.mat;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.detection.EyeElectrodes;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.MatrixRecording;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.SomeChannels;
import dozewatch.recordings.mat.MatValue.Matrix;
import dozewatch.recordings.mat.MatValue.Other;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the recording among a MAT file's variables. */
public final class MatReader {
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(f_?s|sr|sf|s_?rate|s_?freq|f_?samp\\w*|rate|samp[a-z]*_?(rate|freq[a-z]*))(_?hz)?");
  private static final Pattern TIME = Pattern.compile("(?i)t|times?|time_?(s|stamps?|vec\\w*)");

  /** An array this many times smaller than the largest is taken for metadata. */
  private static final int METADATA_RATIO = 100;

  private static final int MAX_WINDOW_VALUES = 50_000_000;
  private static final int MAX_LISTED = 20;

  private final Path file;
  private final Map<String, MatValue> variables;
  private final Descriptions described;

  private MatReader(Path file, Map<String, MatValue> variables) {
    this.file = file;
    this.variables = variables;
    described = new Descriptions(variables);
  }

  public static MatReader open(Path file, boolean hdf5) throws IOException {
    return new MatReader(file, hdf5 ? Mat73File.variables(file) : Mat5File.variables(file));
  }

  public Recording recording(Optional<String> variable) throws IOException {
    if (Toolboxes.isRecording(variables) && variable.map("data"::equals).orElse(true)) {
      return Toolboxes.read(file, variables);
    }
    Map<String, MatValue> found = candidates(variable);
    if (found.values().stream().allMatch(value -> value instanceof Matrix m && m.isVector())) {
      return vectors(found);
    }
    MatValue only = only(found);
    if (!(only instanceof Matrix matrix)) {
      return new MatReader(file, only.fields()).recording(Optional.empty());
    }
    if (matrix.rows() == matrix.columns()) {
      throw new BadInputException("a square matrix is no recording. " + holdings());
    }
    long count = Math.min(matrix.rows(), matrix.columns());
    List<String> names = described.names(count);
    List<String> warnings = new ArrayList<>();
    MatrixRecording whole =
        Toolboxes.matrix(matrix, count, names, OptionalDouble.empty(), index -> "", warnings);
    TimeVector first = TimeVector.firstChannelOf(whole);
    boolean isTime = first.onlyRises();
    OptionalDouble rateHz = rate(isTime ? Optional.of(first) : namedTimes(), warnings);
    MatrixRecording recording =
        Toolboxes.matrix(
            matrix, count, names, rateHz, index -> described.unit(index, count), warnings);
    return isTime ? new SomeChannels(recording, 1, (int) count) : recording;
  }

  /** The one matrix, as stored. */
  public float[][] rows(Optional<String> variable) throws IOException {
    if (!(only(candidates(variable)) instanceof Matrix matrix)
        || matrix.size() > MAX_WINDOW_VALUES) {
      throw new BadInputException("expected a matrix of up to 50 million values. " + holdings());
    }
    int height = (int) matrix.rows();
    Limits.check(1, matrix.columns());
    float[][] rows = new float[height][(int) matrix.columns()];
    try (SampleCursor cursor = matrix.source().open()) {
      cursor.forEach(
          matrix.size(),
          (i, value) -> rows[(int) (i % height)][(int) (i / height)] = (float) value);
    }
    return rows;
  }

  /** The variables that could be the recording, or its channels. Never none. */
  private Map<String, MatValue> candidates(Optional<String> variable) {
    if (variable.isPresent()) {
      MatValue value = variables.get(variable.get());
      if (value == null || !(value instanceof Matrix || !value.fields().isEmpty())) {
        throw new BadInputException(
            "--variable %s is no signal in this file. %s".formatted(variable.get(), holdings()));
      }
      return Map.of(variable.get(), value);
    }
    long largest = variables.values().stream().mapToLong(MatReader::size).max().orElse(0);
    boolean hasNamedPair = namesBothRoles(variables);
    Map<String, MatValue> found = new LinkedHashMap<>();
    variables.forEach(
        (name, value) -> {
          if (TIME.matcher(name).matches()) {
            return;
          }
          boolean large = size(value) > 1 && size(value) >= largest / METADATA_RATIO;
          if (value instanceof Other && (large && !hasNamedPair && size(value) == largest)) {
            throw new BadInputException(name + " is " + value.describe() + ".");
          }
          if (hasNamedPair
              ? value instanceof Matrix matrix && matrix.isVector() && (large || isRole(name))
              : (value instanceof Matrix && large) || holdsRecording(value.fields())) {
            found.put(name, value);
          }
        });
    if (found.isEmpty()) {
      throw new BadInputException(
          "no recording found: it takes numeric vectors, a matrix, or an EEGLAB or FieldTrip"
              + " struct. "
              + holdings());
    }
    return found;
  }

  private MatValue only(Map<String, MatValue> found) {
    if (found.size() > 1) {
      throw several(found.keySet());
    }
    return found.values().iterator().next();
  }

  private BadInputException several(Set<String> names) {
    return new BadInputException(
        "%d variables could be the recording. Pass --variable with one. %s"
            .formatted(names.size(), holdings()));
  }

  private Recording vectors(Map<String, MatValue> found) throws IOException {
    if (!namesBothRoles(found)
        && found.values().stream().map(MatReader::size).distinct().count() > 1) {
      throw several(found.keySet());
    }
    List<String> warnings = new ArrayList<>();
    OptionalDouble rateHz = rate(namedTimes(), warnings);
    List<Channel> channels = new ArrayList<>();
    List<Matrix> vectors = new ArrayList<>();
    for (Map.Entry<String, MatValue> vector : found.entrySet()) {
      long samples = size(vector.getValue());
      Limits.check(found.size(), samples);
      vectors.add((Matrix) vector.getValue());
      channels.add(
          new Channel(
              vectors.size(),
              vector.getKey(),
              rateHz,
              samples,
              described.unit(vector.getKey()),
              1));
    }
    return new Vectors(channels, vectors, warnings);
  }

  private record Vectors(List<Channel> channels, List<Matrix> vectors, List<String> warnings)
      implements Recording {
    @Override
    public SampleCursor open(int channel) throws IOException {
      return vectors.get(channel).source().open();
    }
  }

  private OptionalDouble rate(Optional<TimeVector> times, List<String> warnings)
      throws IOException {
    if (times.isPresent()) {
      times.get().warnOfJumps(warnings::add);
    }
    Set<Double> stated = new TreeSet<>();
    for (MatValue value : named(RATE)) {
      positive(value.scalar()).ifPresent(stated::add);
    }
    // Elsewhere an isi lies between stimuli, so any stated rate wins.
    if (stated.isEmpty() && (times.isEmpty() || variables.containsKey("isi_units"))) {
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
        timedHz -> Rates.compare(rateHz, timedHz, times.orElseThrow().length(), warnings::add));
    return OptionalDouble.of(rateHz);
  }

  private Optional<TimeVector> namedTimes() throws IOException {
    for (MatValue value : named(TIME)) {
      if (value instanceof Matrix time && time.isVector()) {
        return Optional.of(TimeVector.of(time));
      }
    }
    return Optional.empty();
  }

  static OptionalDouble positive(OptionalDouble value) {
    return value.stream().filter(number -> number > 0 && Double.isFinite(number)).findFirst();
  }

  private List<MatValue> named(Pattern pattern) {
    return variables.entrySet().stream()
        .filter(variable -> pattern.matcher(variable.getKey()).matches())
        .map(Map.Entry::getValue)
        .toList();
  }

  private static boolean holdsRecording(Map<String, MatValue> fields) {
    boolean hasRate =
        fields.keySet().stream().anyMatch(RATE.asMatchPredicate())
            || fields.containsKey("isi_units");
    return Toolboxes.isRecording(fields)
        || namesBothRoles(fields)
        || (hasRate && fields.values().stream().anyMatch(value -> size(value) > 1000));
  }

  private static boolean namesBothRoles(Map<String, MatValue> values) {
    List<String> names =
        values.entrySet().stream()
            .filter(e -> e.getValue() instanceof Matrix m && m.isVector() && m.size() > 1)
            .map(Map.Entry::getKey)
            .toList();
    return ChannelRole.VEOG.candidates(names).length + EyeElectrodes.upperAndLower(names).length > 0
        && ChannelRole.EEG.candidates(names).length > 0;
  }

  private static boolean isRole(String name) {
    List<String> names = List.of(name);
    return ChannelRole.VEOG.candidates(names).length + ChannelRole.EEG.candidates(names).length > 0;
  }

  private static long size(MatValue value) {
    if (value instanceof Matrix matrix) {
      return matrix.size();
    }
    return value instanceof Other other ? other.size() : 0;
  }

  private String holdings() {
    return variables.isEmpty()
        ? "It holds no variables."
        : variables.entrySet().stream()
            .limit(MAX_LISTED)
            .map(variable -> variable.getKey() + " (" + variable.getValue().describe() + ")")
            .collect(Collectors.joining(", ", "It holds ", "."));
  }
}
