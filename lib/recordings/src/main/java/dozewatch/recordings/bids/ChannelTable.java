package dozewatch.recordings.bids;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.text.Sheet;
import dozewatch.recordings.text.Sheet.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The rows of a BIDS channels.tsv. */
final class ChannelTable {
  private static final List<String> COLUMNS =
      List.of("name", "type", "units", "status", "description");

  /** A cell that says n/a is empty. The type is in upper case. */
  record Entry(String name, String type, String unit, boolean isBad, String description) {}

  private ChannelTable() {}

  static List<Entry> read(Path file) throws IOException {
    // A wrong separator can also give a cell "name", but fewer of the others.
    Optional<Sheet> best =
        Sheet.of(file).stream()
            .filter(sheet -> known(sheet) > 1)
            .max(Comparator.comparingLong(ChannelTable::known));
    Sheet sheet =
        best.orElseThrow(() -> new BadInputException("no header row names name, type and units."));
    Row header = sheet.header("name").orElseThrow();
    List<Entry> entries = new ArrayList<>();
    for (Row row : sheet.recordsBelow(header, COLUMNS)) {
      UnaryOperator<String> cell =
          column -> row.cell(header.names().indexOf(column)).replaceFirst("(?i)^n/a$", "");
      String name = cell.apply("name");
      String status = cell.apply("status").toLowerCase(Locale.ROOT);
      require(
          status.matches("|good|bad"),
          "%s has the status \"%s\", not good, bad or n/a."
              .formatted(sheet.place(row), cell.apply("status")));
      require(
          status.equals("bad")
              || !header.names().contains("status")
              || row.cells().size() >= header.cells().size()
              || !row.names().contains("bad"),
          sheet.place(row)
              + " has fewer cells than the header, so its status is in the wrong column.");
      require(
          entries.stream().noneMatch(entry -> entry.name.equals(name)),
          "%s lists \"%s\" again. Keep one.".formatted(sheet.place(row), name));
      entries.add(
          new Entry(
              name,
              cell.apply("type").toUpperCase(Locale.ROOT),
              cell.apply("units"),
              status.equals("bad"),
              cell.apply("description")));
    }
    return entries;
  }

  private static long known(Sheet sheet) {
    return sheet.header("name").stream()
        .flatMap(header -> header.names().stream())
        .filter(COLUMNS::contains)
        .count();
  }
}
