package dozewatch.recordings.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** What stands between a table's cells, the likeliest first. */
enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  SPACES(' ');

  private final char character;

  Separator(char character) {
    this.character = character;
  }

  /** Trimmed cells. Only a line with quotes needs the CSV parser, which is slow to set up. */
  List<String> split(String line) {
    String text = this == SPACES ? line.strip().replaceAll("\\s+", " ") : line;
    if (text.indexOf('"') >= 0) {
      return splitQuoted(text);
    }
    List<String> cells = new ArrayList<>();
    for (int from = 0, to; from <= text.length(); from = to + 1) {
      to = text.indexOf(character, from);
      to = to < 0 ? text.length() : to;
      cells.add(NumberStyle.trim(text.substring(from, to)));
    }
    return cells;
  }

  CSVFormat.Builder format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(character)
        .setIgnoreSurroundingSpaces(this != SPACES && this != TAB)
        .setTrailingData(true);
  }

  private List<String> splitQuoted(String line) {
    try (CSVParser parser = CSVParser.parse(line, format().setLenientEof(true).get())) {
      return parser.stream().flatMap(record -> record.stream().map(NumberStyle::trim)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
