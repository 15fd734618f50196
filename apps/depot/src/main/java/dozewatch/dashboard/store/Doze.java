package dozewatch.dashboard.store;

import com.fasterxml.jackson.annotation.JsonFormat;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stored episode, with what people did about it.
 *
 * @param unanswered it began with an unanswered question
 */
public record Doze(
    @JsonFormat(shape = JsonFormat.Shape.STRING) long dozeId,
    String subject,
    String session,
    long startMs,
    long originMs,
    boolean replay,
    String id,
    DozeType type,
    double sd,
    double sa,
    double ea,
    double ed,
    double confidence,
    String modelVersion,
    EndReason endReason,
    @Nullable Verdict verdict,
    @Nullable Long acknowledgedMs,
    @Nullable String note,
    @Nullable String acknowledgedBy,
    boolean unanswered) {

  public SessionKey key() {
    return new SessionKey(subject, session, startMs);
  }

  /** As the topic had it. */
  public EpisodeRecord record() {
    return new EpisodeRecord(
        id,
        subject,
        session,
        utc(0),
        type,
        sd,
        sa,
        ea,
        ed,
        utc(sd),
        utc(sa),
        utc(ea),
        utc(ed),
        confidence,
        modelVersion,
        endReason,
        replay);
  }

  private Instant utc(double seconds) {
    return Instant.ofEpochMilli(startMs + Math.round(seconds * 1000));
  }
}
