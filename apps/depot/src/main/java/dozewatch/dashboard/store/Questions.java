package dozewatch.dashboard.store;

import com.fasterxml.jackson.annotation.JsonFormat;
import dozewatch.schemas.QuestionCause;
import dozewatch.schemas.QuestionOutcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A driver's stored questions.
 *
 * @param trend in order of time
 */
public record Questions(List<Asked> latest, List<HalfHour> trend) {
  private static final String OF_DRIVER =
      " FROM sessions s JOIN questions q ON q.session_id = s.id"
          + " WHERE s.subject = ? AND s.replay <= ? AND s.last_ms >= ?";

  public record Asked(
      double atMs,
      QuestionCause cause,
      QuestionOutcome outcome,
      double waitedS,
      @JsonFormat(shape = JsonFormat.Shape.STRING) @Nullable Long dozeId) {}

  /**
   * Of the shift with that name and origin.
   *
   * @param answerS the mean time to answer; null if none was answered
   */
  public record HalfHour(
      String name,
      long originMs,
      long number,
      long asked,
      long unanswered,
      @Nullable Double answerS) {}

  static Questions of(Store store, String subject, boolean replays, long fromMs, int rows) {
    String latest =
        "SELECT s.origin_ms + 1000 * q.at_s AS at_ms, q.cause, q.outcome, q.waited_s, q.doze_id"
            + OF_DRIVER
            + " ORDER BY 1 DESC LIMIT ?";
    String trend =
        """
        SELECT s.name, s.origin_ms, floor(q.at_s / 1800) AS number, count(*) AS asked,
          count(q.doze_id) AS unanswered, avg(CASE WHEN q.doze_id IS NULL THEN q.waited_s END) AS answer_s\
        """
            + OF_DRIVER
            + " GROUP BY 1, 2, 3 ORDER BY 2, 3";
    return new Questions(
        store.list(Asked.class, latest, subject, replays, fromMs, rows),
        store.list(HalfHour.class, trend, subject, replays, fromMs));
  }
}
