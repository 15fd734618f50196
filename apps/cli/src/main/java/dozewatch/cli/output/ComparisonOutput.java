package dozewatch.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.comparison.Difference;
import dozewatch.cli.comparison.Difference.Change;
import dozewatch.cli.comparison.Run.Doze;
import dozewatch.cli.comparison.RunComparison;
import dozewatch.cli.comparison.RunComparison.Totals;
import dozewatch.job.history.tables.EpisodeRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints what differs between two runs. */
public final class ComparisonOutput {
  private static final String CHANGES =
      "subject,session,change,sd,ed,sd_utc,old_type,new_type,old_warned_at,new_warned_at";
  private static final String TOTALS = "subject,hours,old,new,gained,lost,retyped,earlier,later";

  private ComparisonOutput() {}

  /** A table has room for both. CSV and JSON hold the changes, or else the totals. */
  public static void print(
      RunComparison comparison, boolean onlyTotals, Listing listing, Console console) {
    Totals all = comparison.all();
    Stream<List<Object>> changes =
        all.dozes().stream()
            .filter(doze -> !doze.changes().isEmpty())
            .map(ComparisonOutput::change);
    List<List<Object>> totals = new ArrayList<>();
    comparison.drivers().forEach((subject, own) -> totals.add(totals(subject, own)));
    boolean isTable = listing.format == Listing.Format.TABLE;
    if (isTable) {
      totals.add(totals("(all)", all));
    }
    if (!onlyTotals) {
      print(changes, CHANGES, listing, console);
    }
    if (isTable && !onlyTotals) {
      console.result("");
    }
    if (isTable || onlyTotals) {
      print(totals.stream(), TOTALS, listing, console);
    }
  }

  private static List<Object> change(Difference doze) {
    EpisodeRow episode = doze.episode();
    return List.of(
        episode.subject(),
        episode.session(),
        doze.changes().stream()
            .map(change -> change.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining("+")),
        episode.sd(),
        episode.ed(),
        episode.sdUtc().toString(),
        doze.before().map(it -> it.episode().type()).orElse(""),
        doze.after().map(it -> it.episode().type()).orElse(""),
        doze.before().map(Doze::warnedAt).orElse(Double.NaN),
        doze.after().map(Doze::warnedAt).orElse(Double.NaN));
  }

  private static List<Object> totals(String subject, Totals totals) {
    List<Object> values = new ArrayList<>(List.of(subject, totals.hours()));
    values.add(totals.count(doze -> doze.before().isPresent()));
    values.add(totals.count(doze -> doze.after().isPresent()));
    for (Change change : Change.values()) {
      values.add(totals.count(doze -> doze.changes().contains(change)));
    }
    return values;
  }

  private static void print(
      Stream<List<Object>> rows, String header, Listing listing, Console console) {
    List<String> names = List.of(header.split(","));
    listing.print(
        rows,
        header,
        (row, text) -> row.stream().map(value -> cell(value, text)).toList(),
        row -> json(names, row),
        console);
  }

  private static ObjectNode json(List<String> names, List<Object> row) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < names.size(); i++) {
      object.putPOJO(names.get(i), isMissing(row.get(i)) ? null : row.get(i));
    }
    return object;
  }

  private static String cell(Object value, UnaryOperator<String> text) {
    if (isMissing(value)) {
      return "";
    }
    return value instanceof Double number ? "%.2f".formatted(number) : text.apply(value.toString());
  }

  private static boolean isMissing(Object value) {
    return value.equals("") || value.equals(Double.NaN);
  }
}
