package dozewatch.recordings.text;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * A grid of text, from a workbook or from a text file.
 *
 * @param name empty for a text file
 * @param fault why the rows end early
 */
public record Sheet(String name, List<Row> rows, NumberStyle style, Optional<String> fault) {
  private static final int MAX_CHARS = 8 << 20;
  private static final int MAX_ROWS = 100_000;
  private static final int MAX_COLUMNS = 200;
  private static final Pattern TIME_FORMAT =
      Pattern.compile("(?i).*(h\\]?:m|m\\]?:s|yy|d[-/]m|m[-/]d).*");

  /** {@code number} is the one that the user's editor shows. */
  public record Row(long number, List<String> cells) {
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** As a header: its cells in lower case. */
    public List<String> names() {
      return cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    }

    public boolean isBlank() {
      return cells.stream().allMatch(String::isEmpty);
    }
  }

  public String place(Row row) {
    return name.isEmpty()
        ? "row " + row.number
        : "sheet \"%s\", row %d".formatted(name, row.number);
  }

  public static List<Sheet> of(Path file) throws IOException {
    String magic = FileBytes.head(file, 2);
    require(
        !magic.equals("\u00D0\u00CF"),
        "is an old or encrypted workbook. Save it as plain .xlsx or CSV.");
    return magic.equals("PK") ? ofWorkbook(file) : ofText(file);
  }

  /** The first row that names all these columns. */
  public Optional<Row> header(String... columns) {
    return rows.stream().filter(row -> row.names().containsAll(List.of(columns))).findFirst();
  }

  /** {@code names} are the header's cells, spelled as the used columns are. */
  public void requireOnce(Row header, List<String> names, List<String> usedColumns) {
    for (String column : usedColumns) {
      require(
          names.indexOf(column) == names.lastIndexOf(column),
          "%s names %s twice. Keep one.".formatted(place(header), column));
    }
  }

  /** For a table with one record a line, in which a shifted cell would be misread. */
  public List<Row> recordsBelow(Row header, List<String> usedColumns) {
    requireOnce(header, header.names(), usedColumns);
    List<Row> records =
        rowsBelow(header).stream().filter(row -> !row.names().equals(header.names())).toList();
    for (Row row : records) {
      require(
          !overflows(row, header),
          place(row) + " has more cells than the header. Separate cells with one tab each.");
      require(
          row.cells.stream().noneMatch(cell -> cell.contains("\n") && cell.contains("\t")),
          place(row) + " opens a quote that takes in the rows below it.");
    }
    return records;
  }

  /** Without blank rows and comments. A spreadsheet's error value is no comment. */
  public List<Row> rowsBelow(Row header) {
    require(fault.isEmpty(), fault.orElse(""));
    return rows.stream()
        .filter(row -> row.number > header.number && !row.isBlank())
        .filter(row -> !row.cell(0).startsWith("#") || row.cell(0).matches("#[A-Z/0]+[!?]?"))
        .toList();
  }

  /** As unquoted decimal commas make a text row do. */
  public boolean overflows(Row row, Row header) {
    return name.isEmpty()
        && row.cells.stream().skip(header.cells.size()).anyMatch(cell -> !cell.isEmpty());
  }

  private static List<Sheet> ofWorkbook(Path file) throws IOException {
    List<Sheet> sheets = new ArrayList<>();
    try (var workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
      for (var sheet : workbook.getSheets().toList()) {
        List<Row> rows;
        try (var stream = sheet.openStream()) {
          rows = stream.limit(MAX_ROWS + 1).map(Sheet::row).toList();
        }
        require(rows.size() <= MAX_ROWS, "sheet \"" + sheet.getName() + "\" has over 100000 rows.");
        sheets.add(of(sheet.getName(), rows, false, Optional.empty()));
      }
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("not an intact .xlsx workbook", e);
    }
    return sheets;
  }

  /** The file as each separator would split it. The header tells which is right. */
  private static List<Sheet> ofText(Path file) throws IOException {
    String text = TextFile.of(file).head(MAX_CHARS);
    if (text.length() == MAX_CHARS || text.indexOf('\0') >= 0) {
      throw new BadInputException("is no table: neither .xlsx, nor text of up to 8 MB.");
    }
    List<Sheet> sheets = new ArrayList<>();
    for (Separator separator : Separator.values()) {
      CSVFormat format = separator.format().setIgnoreEmptyLines(false).get();
      List<Row> rows = new ArrayList<>();
      Optional<String> fault = Optional.empty();
      String source =
          separator == Separator.SPACES
              ? text.replaceAll("(?m)^ +", "").replaceAll(" +", " ")
              : text;
      try (CSVParser parser = CSVParser.parse(source, format)) {
        for (CSVRecord record : parser) {
          rows.add(
              new Row(record.getRecordNumber(), record.stream().map(NumberStyle::trim).toList()));
        }
      } catch (UncheckedIOException e) {
        fault = Optional.of("row %d opens a quote that never closes.".formatted(rows.size() + 1));
      }
      sheets.add(of("", rows, separator == Separator.SEMICOLON, fault));
    }
    return sheets;
  }

  private static Sheet of(String name, List<Row> rows, boolean semicolons, Optional<String> fault) {
    Stream<String> cells = rows.stream().flatMap(row -> row.cells.stream());
    return new Sheet(name, rows, NumberStyle.infer(cells, semicolons), fault);
  }

  private static Row row(org.dhatim.fastexcel.reader.Row row) {
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < Math.min(row.getCellCount(), MAX_COLUMNS); column++) {
      Cell cell = row.getCell(column);
      cells.add(cell == null ? "" : text(cell));
    }
    return new Row(row.getRowNum(), cells);
  }

  private static String text(Cell cell) {
    String raw = cell.getRawValue() == null ? "" : cell.getRawValue();
    if (cell.getType() == CellType.FORMULA
        && raw.isEmpty()
        && !(cell.getValue() instanceof String)) {
      return "=" + cell.getFormula() + " (never calculated; open and save the workbook)";
    }
    if (cell.getValue() instanceof Number) {
      String format = cell.getDataFormatString();
      // Such a number counts days. And a fourth decimal keeps a true number from looking ambiguous.
      return format != null && TIME_FORMAT.matcher(format).matches()
          ? "a date or a time of day"
          : raw.matches("-?\\d+\\.\\d{3}") ? raw + "0" : raw;
    }
    return NumberStyle.trim(cell.getValue() == null ? raw : cell.getValue().toString());
  }
}
