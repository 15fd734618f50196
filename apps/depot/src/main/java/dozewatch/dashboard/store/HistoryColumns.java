package dozewatch.dashboard.store;

import dozewatch.kafka.EpisodeColumns;
import dozewatch.schemas.EpisodeRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A stored episode as a row, for the command and the page alike. */
public final class HistoryColumns {
  public static final String HEADER =
      EpisodeColumns.HEADER + ",sd_utc,replay,verdict,acknowledged_utc,note,acknowledged_by";

  private HistoryColumns() {}

  /**
   * @param text is applied to users' text
   */
  public static List<String> cells(Doze doze, UnaryOperator<String> text) {
    EpisodeRecord episode = doze.record();
    List<String> cells = new ArrayList<>(EpisodeColumns.cells(episode, text));
    cells.addAll(
        List.of(
            episode.getSdUtc().toString(),
            String.valueOf(doze.replay()),
            verdict(doze).orElse(""),
            acknowledged(doze).orElse(""),
            text.apply(Objects.requireNonNullElse(doze.note(), "")),
            text.apply(Objects.requireNonNullElse(doze.acknowledgedBy(), ""))));
    return cells;
  }

  public static Optional<String> verdict(Doze doze) {
    return Optional.ofNullable(doze.verdict())
        .map(verdict -> verdict.name().toLowerCase(Locale.ROOT));
  }

  public static Optional<String> acknowledged(Doze doze) {
    return Optional.ofNullable(doze.acknowledgedMs())
        .map(ms -> Instant.ofEpochMilli(ms).toString());
  }
}
