package dozewatch.cli.archive;

import dozewatch.cli.output.BidsEvents;
import dozewatch.cli.output.Console;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.fleet.SessionKey;
import dozewatch.job.history.source.Note;
import dozewatch.job.history.source.Range;
import dozewatch.job.history.source.TopicParts;
import dozewatch.job.session.Intake;
import dozewatch.job.session.SilenceWatch;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.OpenSession;
import dozewatch.job.state.OpenSession.Delivery;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.TopicReader;
import dozewatch.recordings.mat.ArchiveOrigin;
import dozewatch.recordings.mat.ArchiveWriter.Annotation;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Puts a range's chunks into sessions by the job's own rules, and writes a file of each. */
public final class SignalExport extends Intake {
  private final TopicParts parts;
  private final Range range;
  private final boolean trims;
  private final ArchiveFolder folder;
  private final SilenceWatch silence = new SilenceWatch(() -> {});
  private final Map<String, List<OpenSession>> sessions = new HashMap<>();
  private final Map<OpenSession, SessionSpool> spools = new LinkedHashMap<>();

  /**
   * @param trims whether to leave out what lies outside the range, which the detector would need
   */
  public SignalExport(TopicParts parts, boolean trims, ArchiveFolder folder) {
    this.parts = parts;
    range = parts.range();
    this.trims = trims;
    this.folder = folder;
  }

  /** Returns how many sessions reach into the range. */
  public int run(DoubleConsumer progress, Console console) {
    Consumer<Note> notes =
        note -> {
          progress.accept(note.share());
          if (!note.error().isEmpty()) {
            console.error(note.input() + ": " + note.error());
          }
        };
    MergedPartitions.read(parts, notes, this::take);
    for (List<OpenSession> own : sessions.values()) {
      own.forEach(session -> silence.review(session, parts.takenMs(), strip -> {}));
    }
    Map<SessionKey, Set<Annotation>> dozes = liveDozes();
    int count = 0;
    for (SessionSpool spool : spools.values()) {
      ArchiveOrigin origin = spool.origin();
      Session session = origin.session();
      if (origin.samples() > 0 && range.meets(session, origin.firstSample(), origin.endSample())) {
        count++;
        var key = new SessionKey(session.subject(), session.name(), session.startMs());
        folder.store(spool, List.copyOf(dozes.getOrDefault(key, Set.of())), console);
      }
    }
    return count;
  }

  private void take(Envelope record) {
    List<OpenSession> own = sessions.computeIfAbsent(record.subject(), unused -> new ArrayList<>());
    own.removeIf(session -> silence.review(session, record.timestampMs(), strip -> {}));
    try {
      accept(
          ChunkDecoder.decodeWhole(record.value()),
          new Delivery(record.partition(), record.timestampMs(), record.timestampMs()),
          own,
          strip -> {});
    } catch (MalformedRecordException e) {
      return; // The job made a dead letter of it.
    }
  }

  @Override
  protected void prepare(OpenSession session) {
    spools.computeIfAbsent(
        session,
        unused -> {
          var spool = new SessionSpool(session.windows().session(), folder.spool(spools.size()));
          session.copyOrderedTo(chunk -> keep(chunk, spool));
          return spool;
        });
  }

  private void keep(Chunk chunk, SessionSpool spool) {
    boolean isWanted =
        trims
            ? range.meets(chunk.session(), chunk.firstSample(), chunk.endSample())
            : range.needs(chunk.session(), chunk.firstSample());
    try {
      if (chunk.length() > 0 && isWanted) {
        spool.add(chunk);
      }
    } catch (IOException e) {
      throw folder.failure(e);
    }
  }

  /** As the job found them at the time. A session that was replayed twice has each twice. */
  private Map<SessionKey, Set<Annotation>> liveDozes() {
    Map<SessionKey, Set<Annotation>> dozes = new HashMap<>();
    try (var reader = new TopicReader(parts.kafka(), List.of(Topic.EPISODES), false)) {
      while (!reader.hasCaughtUp()) {
        reader
            .pollOrFail()
            .forEach(
                record -> addDoze(Objects.requireNonNullElse(record.value(), new byte[0]), dozes));
      }
    }
    return dozes;
  }

  private void addDoze(byte[] value, Map<SessionKey, Set<Annotation>> dozes) {
    try {
      EpisodeRecord episode = WireCodec.EPISODES.decodeAnyFormat(value);
      if (sessions.containsKey(episode.getSubject())) {
        dozes
            .computeIfAbsent(SessionKey.of(episode), key -> new HashSet<>())
            .add(new Annotation(BidsEvents.label(episode), episode.getSd(), episode.getEd()));
      }
    } catch (MalformedRecordException e) {
      return; // The job did not write it.
    }
  }
}
