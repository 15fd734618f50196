package dozewatch.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SequenceWriter;
import dozewatch.detection.PlainText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import picocli.CommandLine.Option;

/** Prints rows in the format that the user chose. CSV and JSON are streamed. */
public final class Listing {
  enum Format {
    TABLE,
    CSV,
    JSON
  }

  @Option(names = "--format", paramLabel = "table|csv|json", description = "Default: table.")
  Format format = Format.TABLE;

  /**
   * @param cells passes users' text through the function that it is given
   */
  public <T> void print(
      Stream<T> rows,
      String header,
      BiFunction<T, UnaryOperator<String>, List<String>> cells,
      Function<T, JsonNode> json,
      Console console) {
    switch (format) {
      case TABLE -> {
        var table = new Table(List.of(header.split(",")));
        rows.forEach(row -> table.add(cells.apply(row, text -> text)));
        table.print(console);
      }
      case CSV -> {
        console.result(header);
        rows.map(row -> cells.apply(row, PlainText::forSpreadsheet).toArray())
            .forEach(row -> console.out().println(CSVFormat.DEFAULT.format(row)));
      }
      case JSON -> printJson(rows.map(json).iterator(), console);
    }
    console.out().flush();
  }

  private static void printJson(Iterator<JsonNode> rows, Console console) {
    try (SequenceWriter array =
        new ObjectMapper()
            .writerWithDefaultPrettyPrinter()
            .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .writeValuesAsArray(console.out())) {
      while (rows.hasNext()) {
        array.write(rows.next());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    console.out().println();
  }
}
