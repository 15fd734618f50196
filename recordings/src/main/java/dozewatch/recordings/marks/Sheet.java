package dozewatch.recordings.marks;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.text.NumberStyle;
import dozewatch.recordings.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
 */
record Sheet(String name, List<Row> rows, NumberStyle style) {
  private static final int MAX_CHARS = 8 << 20;
  private static final int MAX_ROWS = 100_000;
  private static final int MAX_COLUMNS = 200;
  private static final Pattern TIME_FORMAT =
      Pattern.compile("(?i).*(h\\]?:m|m\\]?:s|yy|d[-/]m|m[-/]d).*");

  /** {@code number} is the one that the user's editor shows. */
  record Row(long number, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    boolean isBlank() {
      return cells.stream().allMatch(String::isEmpty);
    }
  }

  String place(Row row) {
    return name.isEmpty()
        ? "row " + row.number
        : "sheet \"%s\", row %d".formatted(name, row.number);
  }

  static List<Sheet> of(Path file) throws IOException {
    byte[] magic;
    try (InputStream in = Files.newInputStream(file)) {
      magic = in.readNBytes(2);
    }
    if (Arrays.equals(magic, new byte[] {(byte) 0xD0, (byte) 0xCF})) {
      throw new BadInputException(
          "is an old or encrypted workbook. Save it as plain .xlsx or CSV.");
    }
    return Arrays.equals(magic, new byte[] {'P', 'K'}) ? ofWorkbook(file) : ofText(file);
  }

  /** Without blank rows and comments. A spreadsheet's error value is no comment. */
  List<Row> rowsBelow(Row header) {
    return rows.stream()
        .filter(row -> row.number > header.number && !row.isBlank())
        .filter(row -> !row.cell(0).startsWith("#") || row.cell(0).matches("#[A-Z/0]+[!?]?"))
        .toList();
  }

  /** As unquoted decimal commas make a text row do. */
  boolean overflows(Row row, Row header) {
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
        if (rows.size() > MAX_ROWS) {
          throw new BadInputException("sheet \"" + sheet.getName() + "\" has over 100000 rows.");
        }
        sheets.add(of(sheet.getName(), rows, false));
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
      throw new BadInputException("is no marks file. Marks are .xlsx, or CSV of up to 8 MB.");
    }
    List<Sheet> sheets = new ArrayList<>();
    for (char separator : "\t;,| ".toCharArray()) {
      CSVFormat format =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(separator)
              .setIgnoreEmptyLines(false)
              .setIgnoreSurroundingSpaces(separator != ' ' && separator != '\t')
              .setTrailingData(true)
              .get();
      List<Row> rows = new ArrayList<>();
      String source =
          separator == ' ' ? text.replaceAll("(?m)^ +", "").replaceAll(" +", " ") : text;
      try (CSVParser parser = CSVParser.parse(source, format)) {
        for (CSVRecord record : parser) {
          rows.add(
              new Row(record.getRecordNumber(), record.stream().map(NumberStyle::trim).toList()));
        }
      } catch (UncheckedIOException e) {
        throw new BadInputException(
            "row %d opens a quote that never closes.".formatted(rows.size() + 1), e);
      }
      sheets.add(of("", rows, separator == ';'));
    }
    return sheets;
  }

  private static Sheet of(String name, List<Row> rows, boolean semicolons) {
    Stream<String> cells = rows.stream().flatMap(row -> row.cells.stream());
    return new Sheet(name, rows, NumberStyle.infer(cells, semicolons));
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
