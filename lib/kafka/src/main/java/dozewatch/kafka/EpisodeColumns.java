package dozewatch.kafka;

import dozewatch.schemas.EpisodeRecord;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** An episode as a row of a table. */
public final class EpisodeColumns {
  public static final String HEADER =
      "subject,session,type,sd,sa,ea,ed,end_reason,confidence,model_version";

  private EpisodeColumns() {}

  /**
   * @param text is applied to users' text
   */
  public static List<String> cells(EpisodeRecord episode, UnaryOperator<String> text) {
    return List.of(
        text.apply(episode.getSubject()),
        text.apply(episode.getSession()),
        episode.getType().name(),
        "%.2f".formatted(episode.getSd()),
        "%.2f".formatted(episode.getSa()),
        "%.2f".formatted(episode.getEa()),
        "%.3f".formatted(episode.getEd()),
        episode.getEndReason().name().toLowerCase(Locale.ROOT),
        "%.2f".formatted(episode.getConfidence()),
        text.apply(episode.getModelVersion()));
  }
}
