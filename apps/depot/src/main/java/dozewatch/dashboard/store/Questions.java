package dozewatch.dashboard.store;

import com.fasterxml.jackson.annotation.JsonFormat;
import dozewatch.schemas.QuestionCause;
import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import java.sql.Types;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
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

  static PreparedBatch batch(Handle db) {
    return db.prepareBatch(
        "INSERT INTO questions VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING");
  }

  static void add(PreparedBatch batch, TimedResult result, QuestionRecord question) {
    QuestionOutcome outcome = question.getOutcome();
    if (outcome != QuestionOutcome.PENDING && outcome != QuestionOutcome.WITHDRAWN) {
      batch
          .bind(0, result.key().id())
          .bind(1, question.getAt())
          .bind(2, question.getCause().name())
          .bind(3, outcome.name())
          .bind(4, question.getWaitedS());
      if (question.getEpisodeId() == null) {
        batch.bindNull(5, Types.BIGINT).add();
      } else {
        batch.bind(5, result.key().dozeId(question.getEpisodeId())).add();
      }
    }
  }

  static Questions of(Handle db, String subject, boolean replays, long fromMs, int rows) {
    return new Questions(
        Rows.of(
                Asked.class,
                db,
                "SELECT s.origin_ms + 1000 * q.at_s AS at_ms, q.cause, q.outcome, q.waited_s,"
                    + " q.doze_id"
                    + OF_DRIVER
                    + " ORDER BY 1 DESC LIMIT ?",
                subject,
                replays,
                fromMs,
                rows)
            .list(),
        Rows.of(
                HalfHour.class,
                db,
                """
                SELECT s.name, s.origin_ms, floor(q.at_s / 1800) AS number, count(*) AS asked,
                  count(q.doze_id) AS unanswered, avg(CASE WHEN q.doze_id IS NULL THEN q.waited_s END) AS answer_s\
                """
                    + OF_DRIVER
                    + " GROUP BY 1, 2, 3 ORDER BY 2, 3",
                subject,
                replays,
                fromMs)
            .list());
  }
}
