package dozewatch.recordings.marks;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.text.NumberStyle;
import dozewatch.recordings.text.Sheet;
import dozewatch.recordings.text.Sheet.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Reads a BIDS events.tsv: the rows under the header that names onset and duration. */
final class EventTable {
  private static final List<String> TIMES = List.of("onset", "duration", "sa", "ea");
  private static final List<String> LABELS =
      List.of("trial_type", "value", "event_type", "description", "label", "type");

  private final Sheet sheet;
  private final List<String> names;
  private final List<Row> rows;
  private final NumberStyle style;

  private EventTable(Sheet sheet, Row header) {
    this.sheet = sheet;
    names = header.names().stream().map(name -> name.replace(' ', '_')).toList();
    rows = sheet.recordsBelow(header, Stream.concat(TIMES.stream(), LABELS.stream()).toList());
    // Other columns hold lists and codes, which only look like numbers.
    NumberStyle own =
        NumberStyle.infer(
            rows.stream().flatMap(row -> TIMES.stream().map(name -> cell(row, name))), false);
    boolean hasComma = rows.stream().anyMatch(row -> cell(row, "onset").contains(","));
    style = own == NumberStyle.UNKNOWN && hasComma ? sheet.style() : own;
  }

  /** Empty if no sheet has such a header. */
  static Optional<List<Event>> read(List<Sheet> sheets) {
    List<EventTable> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      sheet.header("onset", "duration").ifPresent(row -> tables.add(new EventTable(sheet, row)));
    }
    require(
        tables.size() < 2 || tables.get(0).sheet.name().isEmpty(),
        "several sheets have events. Keep one, or save it as text.");
    return tables.stream().findFirst().map(table -> table.rows.stream().map(table::event).toList());
  }

  private Event event(Row row) {
    List<String> labels =
        LABELS.stream().map(name -> cell(row, name)).filter(cell -> !isMissing(cell)).toList();
    return new Event(
        sheet.place(row),
        labels.isEmpty() ? List.of("n/a") : labels,
        () ->
            new Event.Times(
                seconds(row, "onset").orElseThrow(() -> new BadInputException("it has no onset.")),
                seconds(row, "duration").orElse(0),
                seconds(row, "sa"),
                seconds(row, "ea")));
  }

  private OptionalDouble seconds(Row row, String name) {
    String cell = cell(row, name);
    if (isMissing(cell)) {
      return OptionalDouble.empty();
    }
    OptionalDouble seconds = style.parse(cell);
    require(
        Math.abs(seconds.orElse(Double.NaN)) < 1e9,
        "%s is \"%s\". It must be a number of seconds.".formatted(name, cell));
    return seconds;
  }

  private static boolean isMissing(String cell) {
    return cell.matches("(?i)|nan?|n/a");
  }

  private String cell(Row row, String name) {
    return row.cell(names.indexOf(name));
  }
}
