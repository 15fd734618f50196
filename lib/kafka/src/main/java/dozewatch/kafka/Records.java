package dozewatch.kafka;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Question;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Channel;
import dozewatch.schemas.DeadLetter;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelOutput;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.QuestionCause;
import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Samples;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import dozewatch.vigilance.Level;
import dozewatch.vigilance.estimator.Estimator.Estimate;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Samples and findings as the topics' contracts have them. */
public final class Records {
  /** Even in Base64, a dead letter must fit Kafka's default limit of 1 MB. */
  private static final int MAX_DEAD_VALUE_BYTES = 700_000;

  private static final int MAX_DEAD_KEY_BYTES = 4096;
  private static final int MAX_REASON_LENGTH = 1000;

  private Records() {}

  public static SampleChunk of(Chunk chunk) {
    Session session = chunk.session();
    List<Channel> channels = new ArrayList<>();
    channels.add(Samples.channel(ChannelRole.VEOG.label(), chunk.veog()));
    channels.add(Samples.channel(ChannelRole.EEG.label(), chunk.eeg()));
    chunk.others().forEach((name, samples) -> channels.add(Samples.channel(name, samples)));
    return new SampleChunk(
        session.subject(),
        session.name(),
        Instant.ofEpochMilli(session.startMs()),
        session.rateHz(),
        chunk.firstSample(),
        channels,
        chunk.last(),
        session.replay());
  }

  public static EpisodeRecord of(Episode episode) {
    Session session = episode.session();
    return new EpisodeRecord(
        episode.id(),
        session.subject(),
        session.name(),
        session.utc(0),
        DozeType.valueOf(episode.type().label()),
        episode.sd(),
        episode.sa(),
        episode.ea(),
        episode.ed(),
        session.utc(episode.sd()),
        session.utc(episode.sa()),
        session.utc(episode.ea()),
        session.utc(episode.ed()),
        episode.confidence(),
        episode.modelVersion(),
        EndReason.valueOf(episode.endReason().name()),
        session.replay());
  }

  public static AlertRecord of(Alert alert) {
    Session session = alert.session();
    return new AlertRecord(
        alert.id(),
        alert.episodeId(),
        session.subject(),
        session.name(),
        session.utc(0),
        AlertKind.valueOf(alert.kind().name()),
        alert.sd(),
        alert.at(),
        session.utc(alert.at()),
        alert.endReason().map(reason -> EndReason.valueOf(reason.name())).orElse(null),
        session.replay());
  }

  public static StatusRecord of(Status status) {
    Session session = status.session();
    return new StatusRecord(
        session.subject(),
        session.name(),
        session.utc(0),
        status.at(),
        session.utc(status.at()),
        DriverState.valueOf(status.state().name()),
        of(status.veogQuality()),
        of(status.eegQuality()),
        status.veogInverted(),
        status.unitSuspect(),
        status.perclos(),
        status.dozes(),
        session.replay());
  }

  public static QuestionRecord of(Question question) {
    Session session = question.session();
    return new QuestionRecord(
        question.id(),
        session.subject(),
        session.name(),
        session.utc(0),
        question.at(),
        session.utc(question.at()),
        QuestionCause.valueOf(question.cause().name()),
        QuestionOutcome.valueOf(question.outcome().name()),
        question.waitedS(),
        question.episodeId().orElse(null),
        session.replay());
  }

  public static LevelRecord of(Level level) {
    Session session = level.session();
    Estimate estimate = level.estimate();
    List<LevelOutput> outputs = new ArrayList<>();
    for (var output : estimate.outputs().entrySet()) {
      float[] values = output.getValue();
      var rounded = IntStream.range(0, values.length).mapToObj(i -> rounded(values[i]));
      outputs.add(new LevelOutput(output.getKey(), rounded.toList()));
    }
    return new LevelRecord(
        session.subject(),
        session.name(),
        session.utc(0),
        level.model().name(),
        level.model().version(),
        rounded(level.atS() - level.model().inputSpec().windowS()),
        level.atS(),
        session.utc(level.atS()),
        rounded(estimate.level()),
        estimate.label(),
        orNull(estimate.low()),
        orNull(estimate.high()),
        outputs,
        session.replay());
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e6) / 1e6;
  }

  private static @Nullable Double orNull(OptionalDouble value) {
    return value.isPresent() ? Double.valueOf(rounded(value.getAsDouble())) : null;
  }

  /** The schema is frozen, and UNKNOWN had no other use. */
  private static SignalQuality of(Quality quality) {
    return quality == Quality.BRIDGED
        ? SignalQuality.UNKNOWN
        : SignalQuality.valueOf(quality.name());
  }

  public static DeadLetter deadLetter(
      String topic,
      int partition,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      String reason) {
    return new DeadLetter(
        topic,
        partition,
        offset,
        reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)),
        head(key, MAX_DEAD_KEY_BYTES),
        head(value, MAX_DEAD_VALUE_BYTES),
        exceeds(key, MAX_DEAD_KEY_BYTES) || exceeds(value, MAX_DEAD_VALUE_BYTES));
  }

  private static boolean exceeds(byte @Nullable [] bytes, int limit) {
    return bytes != null && bytes.length > limit;
  }

  private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int limit) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, limit));
  }
}
