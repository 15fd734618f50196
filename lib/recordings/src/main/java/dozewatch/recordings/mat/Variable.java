package dozewatch.recordings.mat;

import dozewatch.recordings.mat.MatValue.Matrix;
import dozewatch.recordings.mat.MatValue.Other;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A value and its place in a MAT file. The file itself is a struct with no name.
 *
 * @param path as MATLAB writes it, such as {@code o.data}
 * @param beside the values of the struct that it is in
 */
record Variable(String path, MatValue value, Descriptions beside) {
  private static final int MAX_LISTED = 20;

  static Variable file(Map<String, MatValue> variables) {
    return new Variable("", new MatValue.Structs(List.of(variables)), new Descriptions(Map.of()));
  }

  String name() {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  /** What the values beside it say of it. */
  Descriptions described() {
    return beside.about(name());
  }

  /** A struct with no rate of its own has the one beside it. */
  List<Variable> fields() {
    if (!isStruct()) {
      return List.of();
    }
    Map<String, MatValue> all = new LinkedHashMap<>(value.fields());
    if (!new Descriptions(all).tellsOfTime()) {
      all.putAll(described().rates());
    }
    var inside = new Descriptions(all);
    String prefix = path.isEmpty() ? "" : path + ".";
    return value.fields().entrySet().stream()
        .map(field -> new Variable(prefix + field.getKey(), field.getValue(), inside))
        .toList();
  }

  /** Itself, and its fields at any depth. */
  Stream<Variable> tree() {
    return Stream.concat(Stream.of(this), fields().stream().flatMap(Variable::tree));
  }

  boolean isStruct() {
    return !value.fields().isEmpty();
  }

  boolean isToolbox() {
    return Toolboxes.isRecording(value);
  }

  boolean isArray() {
    return value instanceof Matrix;
  }

  boolean isVector() {
    return value instanceof Matrix matrix && matrix.isVector();
  }

  long size() {
    if (value instanceof Matrix matrix) {
      return matrix.size();
    }
    return value instanceof Other other ? other.size() : 0;
  }

  /** An array's longer side. */
  long samples() {
    return value instanceof Matrix matrix ? Math.max(matrix.rows(), matrix.columns()) : 0;
  }

  /** An array's shorter side. */
  long channels() {
    return value instanceof Matrix matrix ? Math.min(matrix.rows(), matrix.columns()) : 0;
  }

  String holdings() {
    return value.fields().isEmpty()
        ? "It holds no variables."
        : fields().stream()
            .limit(MAX_LISTED)
            .map(field -> field.path + " (" + field.value.describe() + ")")
            .collect(Collectors.joining(", ", "It holds ", "."));
  }
}
