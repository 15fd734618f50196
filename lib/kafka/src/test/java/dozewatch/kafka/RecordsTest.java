package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.EndReason;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Question;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DeadLetter;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.WireCodec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * Enums are mapped by name, so only these show that a new constant has no symbol in the frozen
 * schemas.
 */
class RecordsTest {
  private static final Session SESSION = Examples.SESSION;

  @Property
  void everyEpisodeIsDatedFromItsSessionsStart(@ForAll DozeType type, @ForAll EndReason reason) {
    EpisodeRecord record =
        Records.of(new Episode(SESSION, "id", type, 1, 1.5, 4, 60.25, 0.9, "v1", reason));

    assertThat(record.getType()).hasToString(type.label());
    assertThat(record.getEndReason()).hasToString(reason.name());
    assertThat(List.of(record.getSd(), record.getSa(), record.getEa(), record.getEd()))
        .containsExactly(1.0, 1.5, 4.0, 60.25);
    assertThat(List.of(record.getSdUtc(), record.getSaUtc(), record.getEaUtc(), record.getEdUtc()))
        .map(time -> time.toEpochMilli() - SESSION.startMs())
        .containsExactly(1000L, 1500L, 4000L, 60_250L);
  }

  @Property
  void everyAlertIsDatedWhenItWasDecided(@ForAll Alert.Kind kind) {
    AlertRecord record =
        Records.of(new Alert(SESSION, "doze", kind, 1, 2.5, false, Optional.empty()));

    assertThat(record.getKind()).hasToString(kind.name());
    assertThat(record.getEpisodeId()).isEqualTo("doze");
    assertThat(record.getAtUtc()).isEqualTo("2023-11-14T22:13:22.500Z");
    assertThat(record.getEndReason()).isNull();
  }

  @Property
  void everyQuestionHasItsSymbols(@ForAll Question.Cause cause, @ForAll Question.Outcome outcome) {
    QuestionRecord record =
        Records.of(new Question(SESSION, "id", 7, cause, outcome, 3, Optional.empty()));

    assertThat(record.getCause()).hasToString(cause.name());
    assertThat(record.getOutcome()).hasToString(outcome.name());
  }

  @Property
  void aStatusTellsOfBridgedChannelsAsUnknown(@ForAll Status.State state, @ForAll Quality veog) {
    StatusRecord record =
        Records.of(new Status(SESSION, 7, state, veog, Quality.GOOD, false, false, 0, 0, false));

    assertThat(record.getState()).hasToString(state.name());
    assertThat(record.getVeogQuality())
        .hasToString(veog == Quality.BRIDGED ? "UNKNOWN" : veog.name());
    assertThat(record.getEegQuality()).isEqualTo(SignalQuality.GOOD);
  }

  @Test
  void aDeadLetterKeepsWhatWasSent() {
    DeadLetter letter = Records.deadLetter("samples", 1, 2, null, Examples.plain(), "why");

    assertThat(letter.getKey()).isNull();
    assertThat(letter.getValue()).isEqualTo(ByteBuffer.wrap(Examples.plain()));
    assertThat(letter.getTruncated()).isFalse();
  }

  @Property
  void theLargestDeadLetterFitsKafkasDefaultLimit(@ForAll OutputFormat format) {
    byte[] huge = new byte[2 << 20];
    DeadLetter letter = Records.deadLetter("samples", 1, 2, huge, huge, "\0".repeat(1 << 20));

    assertThat(format.encode(WireCodec.DEAD_LETTERS, letter).length).isLessThan(1_000_000);
    assertThat(letter.getTruncated()).isTrue();
  }
}
