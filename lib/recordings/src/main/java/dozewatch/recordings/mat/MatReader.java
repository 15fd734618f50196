package dozewatch.recordings.mat;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.mat.MatValue.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the variables that the user names, or the only ones that could be the recording. */
public final class MatReader {
  private static final int MAX_WINDOW_VALUES = 50_000_000;
  private static final int MAX_LISTED = 20;

  private final Path file;
  private final Variable root;

  public MatReader(Path file, boolean hdf5) throws IOException {
    this.file = file;
    root = Variable.file(hdf5 ? Mat73File.variables(file) : Mat5File.variables(file));
  }

  /**
   * @param asked paths with commas between them
   * @param givenHz the user's rate
   */
  public Recording recording(Optional<String> asked, OptionalDouble givenHz) throws IOException {
    List<Variable> chosen = asked.isPresent() ? named(asked.get()) : only(root);
    var arrays = new ArrayRecordings(givenHz);
    if (chosen.stream().allMatch(Variable::isVector)) {
      return arrays.vectors(chosen);
    }
    List<Variable> parts = chosen.stream().flatMap(it -> Candidates.parts(it).stream()).toList();
    if (parts.size() == 1) {
      return read(parts.get(0), arrays);
    }
    var joined = new JoinedParts(givenHz);
    for (Variable part : parts) {
      joined.add(part, read(part, arrays));
    }
    return joined.recording();
  }

  private Recording read(Variable part, ArrayRecordings arrays) throws IOException {
    if (part.isToolbox()) {
      return Toolboxes.read(file, part.value());
    }
    if (part.isVector()) {
      return arrays.vectors(List.of(part));
    }
    if (part.channels() == part.samples()) {
      throw new BadInputException("a square matrix is no recording. " + root.holdings());
    }
    return arrays.matrix(part);
  }

  /** The one matrix, as stored. */
  public float[][] rows(Optional<String> asked) throws IOException {
    List<Variable> arrays =
        Candidates.signals(root).stream()
            .flatMap(it -> Candidates.parts(it).stream())
            .filter(Variable::isArray)
            .toList();
    List<List<Variable>> choices = arrays.stream().map(List::of).toList();
    Variable chosen = asked.isPresent() ? find(asked.get(), choices) : only(root, choices).get(0);
    if (!(chosen.value() instanceof Matrix matrix) || matrix.size() > MAX_WINDOW_VALUES) {
      throw new BadInputException(
          "expected a matrix of up to 50 million values. " + root.holdings());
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

  private List<Variable> named(String asked) {
    List<List<Variable>> choices = Candidates.recordings(root);
    List<Variable> named =
        Stream.of(asked.split(",", -1))
            .map(path -> wholeToolbox(find(path.strip(), choices)))
            .distinct()
            .toList();
    Variable first = named.get(0);
    if (named.size() > 1 || !first.isStruct()) {
      return named;
    }
    // A struct with just one of the two channels needs the one that has the other.
    List<String> names = Candidates.names(first);
    List<List<Variable>> pairs = choices.stream().filter(it -> it.contains(first)).toList();
    return pairs.size() == 1 && Modality.namesEeg(names) != Modality.namesVeog(names)
        ? Stream.concat(Stream.of(first), pairs.get(0).stream()).distinct().toList()
        : only(first);
  }

  /** The samples of a toolbox's struct stand for the struct, which has their rate and names. */
  private Variable wholeToolbox(Variable variable) {
    if (!variable.name().equals("data")) {
      return variable;
    }
    return root.tree()
        .filter(it -> it.isToolbox() && it.fields().contains(variable))
        .findFirst()
        .orElse(variable);
  }

  /** By its path, or by the end of it where that fits one variable. */
  private Variable find(String path, List<List<Variable>> choices) {
    if (root.isToolbox() && path.equals("data")) {
      return root;
    }
    List<Variable> signals =
        root.tree()
            .skip(1)
            .filter(it -> it.isArray() || it.isStruct() || wholeToolbox(it).isToolbox())
            .toList();
    List<Variable> found = signals.stream().filter(it -> it.path().equals(path)).toList();
    if (found.isEmpty()) {
      found = signals.stream().filter(it -> it.path().endsWith("." + path)).toList();
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          "--variable %s is no signal in this file. %s%s"
              .formatted(path, hint(choices), root.holdings()));
    }
    return only(root, found.stream().map(List::of).toList()).get(0);
  }

  private static List<Variable> only(Variable struct) {
    return only(struct, Candidates.recordings(struct));
  }

  private static List<Variable> only(Variable struct, List<List<Variable>> choices) {
    if (choices.size() > 1) {
      throw new BadInputException(
          "%d variables could be the recording. %s%s"
              .formatted(choices.size(), hint(choices), struct.holdings()));
    }
    if (choices.isEmpty()) {
      throw new BadInputException(
          struct
              .tree()
              .filter(it -> it.equals(struct) || Candidates.isRecording(it))
              .flatMap(it -> Candidates.unreadable(it).stream())
              .findFirst()
              .map(it -> it.path() + " is " + it.value().describe() + ".")
              .orElse(
                  "no recording found: it takes numeric vectors, a matrix, or an EEGLAB or"
                      + " FieldTrip struct. "
                      + struct.holdings()));
    }
    return choices.get(0);
  }

  /** The very flags to pass. A lone vector has not both channels, so it is the last resort. */
  private static String hint(List<List<Variable>> choices) {
    List<List<Variable>> wide =
        choices.stream().filter(it -> it.size() > 1 || !it.get(0).isVector()).toList();
    String flags =
        (wide.isEmpty() ? choices : wide)
            .stream()
                .limit(MAX_LISTED)
                .map(it -> it.stream().map(Variable::path).collect(Collectors.joining(",")))
                .map(paths -> "--variable " + (paths.isEmpty() ? "data" : paths))
                .collect(Collectors.joining(" or "));
    return flags.isEmpty() ? "" : "Pass " + flags + ". ";
  }
}
