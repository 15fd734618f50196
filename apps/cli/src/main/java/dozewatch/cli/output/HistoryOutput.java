package dozewatch.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.HistoryColumns;
import dozewatch.schemas.PlainJson;
import java.util.stream.Stream;

/** Prints stored episodes: as detect does, and then what the store adds. */
public final class HistoryOutput {
  private HistoryOutput() {}

  public static void print(Stream<Doze> dozes, Listing listing, Console console) {
    listing.print(
        dozes, HistoryColumns.HEADER, HistoryColumns::cells, HistoryOutput::json, console);
  }

  private static JsonNode json(Doze doze) {
    return PlainJson.of(doze.record())
        .put("verdict", HistoryColumns.verdict(doze).orElse(null))
        .put("acknowledged_utc", HistoryColumns.acknowledged(doze).orElse(null))
        .put("note", doze.note())
        .put("acknowledged_by", doze.acknowledgedBy());
  }
}
