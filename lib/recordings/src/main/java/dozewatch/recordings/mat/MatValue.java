package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;

import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.NumberArray;
import dozewatch.recordings.channels.SampleMatrix;
import dozewatch.recordings.channels.Signal.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A MATLAB value, whichever version of the format it came from. */
sealed interface MatValue {
  /** Structs and cells are opened this deep, and up to this many elements. */
  int MAX_DEPTH = 4;

  int MAX_ELEMENTS = 4096;
  int MAX_TEXT = 65_536;

  String describe();

  /** A real matrix, column by column. */
  record Matrix(long rows, long columns, NumberArray numbers) implements MatValue {
    long size() {
      return rows * columns;
    }

    boolean isVector() {
      return rows == 1 || columns == 1;
    }

    Source source() {
      return () -> numbers.open(0, 1, size());
    }

    /** With {@code count} channels along one of its sides. */
    SampleMatrix withChannels(long count) {
      require(
          count == rows || count == columns,
          "it lists %d channels, but its data is %s.".formatted(count, describe()));
      Limits.check(count, size() / count);
      return new SampleMatrix(numbers, (int) count, size() / count, count == rows);
    }

    @Override
    public String describe() {
      return rows + "x" + columns;
    }
  }

  record Text(List<String> rows) implements MatValue {
    /** From characters stored column by column. */
    static Text of(String characters, int rowCount) {
      List<String> rows = new ArrayList<>();
      for (int row = 0; row < Math.min(rowCount, characters.length()); row++) {
        var text = new StringBuilder();
        for (int i = row; i < characters.length(); i += rowCount) {
          text.append(characters.charAt(i));
        }
        rows.add(text.toString().replace("\0", "").strip());
      }
      return new Text(rows);
    }

    @Override
    public String describe() {
      return "text";
    }
  }

  record Cells(List<MatValue> items) implements MatValue {
    @Override
    public String describe() {
      return "a cell array";
    }
  }

  record Structs(List<Map<String, MatValue>> items) implements MatValue {
    @Override
    public String describe() {
      return items.size() == 1 ? "a struct with " + items.get(0).keySet() : "a struct array";
    }
  }

  /**
   * @param size how many numbers it holds, if it could have been meant as a signal
   */
  record Other(String describe, long size) implements MatValue {
    static final Other ABSENT = new Other("nothing", 0);

    static Other complex(long size) {
      return new Other("complex numbers; save the real signal", size);
    }

    static Other sparse(long size) {
      return new Other("a sparse matrix; save full(x)", size);
    }

    static Other epoched(long size) {
      return new Other("a 3-D array, as of epoched data; save the continuous recording", size);
    }
  }

  default OptionalDouble scalar() throws IOException {
    return this instanceof Matrix matrix && matrix.size() == 1
        ? OptionalDouble.of(matrix.source().head(1)[0])
        : OptionalDouble.empty();
  }

  /** MATLAB keeps text as numbers, one for each UTF-16 unit. */
  static String characters(double[] units) {
    var text = new StringBuilder();
    for (double unit : units) {
      text.append((char) unit);
    }
    return text.toString();
  }

  /** The rows of a character matrix, or the entries of a cell array. */
  default List<String> texts() {
    if (this instanceof Cells cells) {
      return cells.items.stream().map(MatValue::text).toList();
    }
    return this instanceof Text text ? text.rows : List.of();
  }

  default String text() {
    return String.join("", texts());
  }

  /** Those of a single struct; otherwise none. */
  default Map<String, MatValue> fields() {
    return this instanceof Structs structs && structs.items.size() == 1
        ? structs.items.get(0)
        : Map.of();
  }

  default MatValue field(String name) {
    return fields().getOrDefault(name, Other.ABSENT);
  }
}
