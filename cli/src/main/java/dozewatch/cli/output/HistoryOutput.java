package dozewatch.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.dashboard.store.Doze;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.PlainJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Prints stored episodes: as detect does, and then what the store adds. */
public final class HistoryOutput {
  private static final String COLUMNS =
      ResultOutput.EPISODES + ",sd_utc,replay,verdict,acknowledged_utc,note";

  private HistoryOutput() {}

  public static void print(Stream<Doze> dozes, Listing listing, Console console) {
    listing.print(dozes, COLUMNS, HistoryOutput::cells, HistoryOutput::json, console);
  }

  private static List<String> cells(Doze doze, UnaryOperator<String> text) {
    EpisodeRecord episode = doze.record();
    List<String> cells = new ArrayList<>(ResultOutput.episodeCells(episode, text));
    cells.addAll(
        List.of(
            episode.getSdUtc().toString(),
            String.valueOf(doze.replay()),
            verdict(doze).orElse(""),
            acknowledged(doze).orElse(""),
            text.apply(Objects.requireNonNullElse(doze.note(), ""))));
    return cells;
  }

  private static JsonNode json(Doze doze) {
    return PlainJson.of(doze.record())
        .put("verdict", verdict(doze).orElse(null))
        .put("acknowledged_utc", acknowledged(doze).orElse(null))
        .put("note", doze.note());
  }

  private static Optional<String> verdict(Doze doze) {
    return Optional.ofNullable(doze.verdict())
        .map(verdict -> verdict.name().toLowerCase(Locale.ROOT));
  }

  private static Optional<String> acknowledged(Doze doze) {
    return Optional.ofNullable(doze.acknowledgedMs())
        .map(ms -> Instant.ofEpochMilli(ms).toString());
  }
}
