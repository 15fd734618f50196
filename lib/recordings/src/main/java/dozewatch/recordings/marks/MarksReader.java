package dozewatch.recordings.marks;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.text.NumberStyle;
import dozewatch.recordings.text.Sheet;
import dozewatch.recordings.text.Sheet.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Reads marks from .xlsx or CSV: the rows under the one header that names sd and ed. */
public final class MarksReader {
  private final Sheet sheet;
  private final Row header;
  private final List<String> names;
  private final Consumer<String> warnings;

  private record Placed(Mark mark, Row row) {}

  private MarksReader(Sheet sheet, Row header, Consumer<String> warnings) {
    this.sheet = sheet;
    this.header = header;
    this.names = names(header);
    this.warnings = warnings;
  }

  /** In order of time. A table of events stands in for one with sd and ed. */
  public static List<Mark> read(List<Sheet> sheets, DozeLabels labels, Consumer<String> warnings) {
    List<MarksReader> found = new ArrayList<>();
    for (Sheet sheet : sheets) {
      sheet.rows().stream()
          .filter(row -> names(row).containsAll(List.of("sd", "ed")))
          .findFirst()
          .ifPresent(header -> found.add(new MarksReader(sheet, header, warnings)));
    }
    if (found.isEmpty()) {
      Optional<List<Event>> events = EventTable.read(sheets);
      if (events.isPresent()) {
        return labels.marks(events.get(), warnings);
      }
      Optional<String> fault = sheets.stream().flatMap(sheet -> sheet.fault().stream()).findFirst();
      require(fault.isEmpty(), fault.orElse(""));
      if (sheets.stream().flatMap(sheet -> sheet.rows().stream()).allMatch(Row::isBlank)) {
        warnings.accept("it is empty, which means eyes open throughout");
        return List.of();
      }
      throw new BadInputException(
          "no header row names sd and ed, or onset and duration. Add one; sa, ea and Doze Type are"
              + " optional.");
    }
    List<MarksReader> filled = found.stream().filter(reader -> !reader.body().isEmpty()).toList();
    if (filled.size() > 1 && !filled.get(0).sheet.name().isEmpty()) {
      throw new BadInputException(
          "the sheets %s all have marks. Keep one, or save it as CSV."
              .formatted(filled.stream().map(reader -> reader.sheet.name()).toList()));
    }
    return filled.isEmpty() ? List.of() : filled.get(0).marks();
  }

  /** "SD (s)" is sd and "Doze Type" is type. "sd (ms)" is not sd: marks are in seconds. */
  private static List<String> names(Row row) {
    return row.cells().stream()
        .map(
            cell ->
                cell.toLowerCase(Locale.ROOT)
                    .replaceAll("^#\\s*|[\\s_]*[(\\[_](s|secs?|seconds)[)\\]]?$", ""))
        .map(name -> name.matches("(doze\\W?_?)?type") ? "type" : name)
        .toList();
  }

  private List<Row> body() {
    return sheet.rowsBelow(header).stream().filter(row -> !names(row).equals(names)).toList();
  }

  private List<Mark> marks() {
    sheet.requireOnce(header, names, List.of("sa", "ea", "sd", "ed", "type"));
    List<Placed> placed = new ArrayList<>();
    for (Row row : body()) {
      FileErrors.reading(sheet.place(row), () -> mark(row))
          .ifPresent(mark -> placed.add(new Placed(mark, row)));
    }
    for (int i = 1; i < placed.size(); i++) {
      if (placed.get(i).mark.sd() < placed.get(i - 1).mark.sd()) {
        warn(placed.get(i).row, "starts before the row above it; the marks are sorted by sd");
      }
    }
    placed.sort(Comparator.comparingDouble(entry -> entry.mark.sd()));
    for (int i = 1; i < placed.size(); i++) {
      Placed before = placed.get(i - 1);
      if (placed.get(i).mark.sd() < before.mark.ed().orElse(Double.POSITIVE_INFINITY)) {
        warn(placed.get(i).row, "overlaps row " + before.row.number() + "; both are kept");
      }
    }
    return placed.stream().map(Placed::mark).toList();
  }

  private Optional<Mark> mark(Row row) {
    List<String> times = List.of("sa", "ea", "sd", "ed");
    if (times.stream().allMatch(name -> cell(row, name).matches("(?i)\\W*(s|secs?|seconds)?\\W*"))
        || (times.stream().noneMatch(name -> cell(row, name).matches("\\W*\\d.*"))
            && times.stream().filter(name -> !cell(row, name).isEmpty()).count() < 2)) {
      warn(row, "has no times and is skipped");
      return Optional.empty();
    }
    require(
        !sheet.overflows(row, header),
        "it has more cells than the header. Quote decimal commas, or separate cells with"
            + " semicolons.");
    double sd = seconds(row, "sd").orElseThrow(() -> new BadInputException("sd is empty."));
    var mark = new Mark(sd, seconds(row, "sa"), seconds(row, "ea"), seconds(row, "ed"), type(row));
    if (mark.ed().orElse(Double.POSITIVE_INFINITY) <= sd) {
      warn(row, "runs backwards (ed is not after sd), so nothing can match it");
    } else if (mark.ea().orElse(Double.POSITIVE_INFINITY) < mark.sa().orElse(0)) {
      warn(row, "runs backwards (ea is before sa)");
    }
    return Optional.of(mark);
  }

  private OptionalDouble seconds(Row row, String name) {
    String cell = cell(row, name);
    if (cell.isEmpty() || cell.matches("(?i)nan?|n/a|null|none")) {
      return OptionalDouble.empty();
    }
    OptionalDouble seconds = sheet.style().parse(cell.replaceFirst("\\s*s$", ""));
    if (seconds.isEmpty() || !(seconds.getAsDouble() >= 0 && seconds.getAsDouble() < 1e9)) {
      throw new BadInputException(
          "%s is \"%s\". It must be seconds from the recording's start.".formatted(name, cell));
    }
    return seconds;
  }

  private Optional<DozeType> type(Row row) {
    String cell = cell(row, "type");
    return switch (NumberStyle.trim(
        cell.toLowerCase(Locale.ROOT).replaceAll("doze|[\\s_-]|\\.0+$", ""))) {
      case "", "unknown" -> Optional.empty();
      case "1", "¹" -> Optional.of(DozeType.DOZE1);
      case "2", "²" -> Optional.of(DozeType.DOZE2);
      default -> throw new BadInputException("the type is \"" + cell + "\", not Doze1 or Doze2.");
    };
  }

  private String cell(Row row, String name) {
    return row.cell(names.indexOf(name));
  }

  private void warn(Row row, String problem) {
    warnings.accept(sheet.place(row) + " " + problem);
  }
}
