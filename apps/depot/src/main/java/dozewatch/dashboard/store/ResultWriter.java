package dozewatch.dashboard.store;

import dozewatch.fleet.SessionKey;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Takes in the result topics. Records and the position after them are stored together, and a repeat
 * adds nothing.
 */
public record ResultWriter(Store store) {
  /** The next record to read of a partition. */
  public record Position(String topicId, int topicPartition, long nextOffset) {}

  public record Erasure(long subjectHash, long untilMs) {}

  public List<Position> positions() {
    return store.list(Position.class, "SELECT * FROM positions");
  }

  public void add(List<TimedResult> batch, List<Position> after) {
    store.write(
        db -> {
          List<TimedResult> kept = notErased(db, batch);
          Map<SessionKey, Tally> tallies = tallies(db, kept);
          addRecords(db, kept, tallies);
          Tally.save(db, tallies.values());
          PreparedBatch positions =
              db.prepareBatch(
                  """
                  INSERT INTO positions VALUES (?, ?, ?)
                  ON CONFLICT (topic_id, topic_partition) DO UPDATE SET next_offset = excluded.next_offset\
                  """);
          after.forEach(at -> positions.add(at.topicId, at.topicPartition, at.nextOffset));
          return positions.execute();
        });
  }

  /** Until when each name's hash is erased, for the erasures since then. */
  public Map<Long, Long> erasures(long sinceMs) {
    return store.read(db -> erasures(db, sinceMs));
  }

  private static Map<Long, Long> erasures(Handle db, long sinceMs) {
    return Rows.of(Erasure.class, db, "SELECT * FROM erasures WHERE until_ms >= ?", sinceMs)
        .collectToMap(Erasure::subjectHash, Erasure::untilMs);
  }

  private static List<TimedResult> notErased(Handle db, List<TimedResult> batch) {
    long oldestMs = batch.stream().mapToLong(TimedResult::heardMs).min().orElse(Long.MAX_VALUE);
    Map<Long, Long> erased = erasures(db, oldestMs);
    return erased.isEmpty()
        ? batch
        : batch.stream()
            .filter(
                result ->
                    result.heardMs()
                        > erased.getOrDefault(
                            SessionKey.hash(result.key().subject()), Long.MIN_VALUE))
            .toList();
  }

  private static Map<SessionKey, Tally> tallies(Handle db, List<TimedResult> batch) {
    List<Long> ids = batch.stream().map(TimedResult::key).distinct().map(SessionKey::id).toList();
    Map<Long, Tally.Mark> stored = new HashMap<>();
    Rows.withIds(Tally.Mark.class, db, "SELECT * FROM sessions WHERE id IN (<ids>)", ids)
        .forEach(mark -> stored.put(mark.id(), mark));
    Map<SessionKey, Tally> tallies = new HashMap<>();
    for (TimedResult result : batch) {
      tallies.computeIfAbsent(result.key(), key -> new Tally(result, stored.get(key.id())));
    }
    return tallies;
  }

  private static void addRecords(
      Handle db, List<TimedResult> batch, Map<SessionKey, Tally> tallies) {
    Set<Long> known = knownDozes(db, batch);
    PreparedBatch episodes =
        db.prepareBatch(
            """
            INSERT INTO episodes VALUES (:dozeId, :sessionId, :id, :type, :sd, :sa, :ea, :ed,
              :confidence, :modelVersion, :endReason, :endedMs)\
            """);
    PreparedBatch clips = db.prepareBatch("INSERT INTO wanted_clips VALUES (?, ?, 0)");
    PreparedBatch alerts =
        db.prepareBatch(
            """
            INSERT INTO alerts VALUES (:sessionId, :dozeId, :id, :kind, :sd, :at, :endReason, :heardMs, :lateS)
            ON CONFLICT DO NOTHING\
            """);
    PreparedBatch questions =
        db.prepareBatch(
            """
            INSERT INTO questions VALUES (:sessionId, :at, :cause, :outcome, :waitedS, :dozeId)
            ON CONFLICT DO NOTHING\
            """);
    for (TimedResult result : batch) {
      SessionKey key = result.key();
      Tally tally = Objects.requireNonNull(tallies.get(key));
      if (result.record() instanceof StatusRecord status) {
        tally.add(status, result.lost(), result.heardMs());
      } else if (result.record() instanceof AlertRecord alert) {
        alerts
            .bindBean(alert)
            .bind("sessionId", tally.id())
            .bind("dozeId", key.dozeId(alert.getEpisodeId()))
            .bind("heardMs", result.heardMs())
            .bind("lateS", tally.lateS(alert.getAt(), result.heardMs()).orElse(null))
            .add();
      } else if (result.record() instanceof QuestionRecord question && hasOutcome(question)) {
        String episodeId = question.getEpisodeId();
        questions
            .bindBean(question)
            .bind("sessionId", tally.id())
            .bind("dozeId", episodeId == null ? null : Long.valueOf(key.dozeId(episodeId)))
            .add();
      } else if (result.record() instanceof EpisodeRecord episode) {
        long dozeId = key.dozeId(episode.getId());
        if (known.add(dozeId)) {
          tally.add(episode);
          clips.add(dozeId, result.heardMs());
          episodes
              .bindBean(episode)
              .bind("sessionId", tally.id())
              .bind("dozeId", dozeId)
              .bind("endedMs", tally.msAt(episode.getEd()))
              .add();
        }
      }
    }
    List.of(episodes, clips, alerts, questions).forEach(PreparedBatch::execute);
  }

  private static boolean hasOutcome(QuestionRecord question) {
    QuestionOutcome outcome = question.getOutcome();
    return outcome != QuestionOutcome.PENDING && outcome != QuestionOutcome.WITHDRAWN;
  }

  private static Set<Long> knownDozes(Handle db, List<TimedResult> batch) {
    List<Long> ids = new ArrayList<>();
    for (TimedResult result : batch) {
      if (result.record() instanceof EpisodeRecord episode) {
        ids.add(result.key().dozeId(episode.getId()));
      }
    }
    return new HashSet<>(
        Rows.withIds(Long.class, db, "SELECT doze_id FROM episodes WHERE doze_id IN (<ids>)", ids));
  }

  /**
   * Deletes all about a driver, and returns how many sessions that was. What they drive after
   * {@code nowMs} is stored again.
   */
  public int erase(String subject, long nowMs) {
    // The cab's check before a drive runs under a name of its own.
    int erased =
        store.write(db -> erase(db, subject, nowMs) + erase(db, subject + " (check)", nowMs));
    store.scrub();
    return erased;
  }

  private static int erase(Handle db, String subject, long nowMs) {
    String sessions = " WHERE session_id IN (SELECT id FROM sessions WHERE subject = ?)";
    String dozes = " WHERE doze_id IN (SELECT doze_id FROM episodes" + sessions + ")";
    for (String table : List.of("clips", "wanted_clips", "verdicts")) {
      db.execute("DELETE FROM " + table + dozes, subject);
    }
    for (String table : List.of("episodes", "alerts", "questions", "slots")) {
      db.execute("DELETE FROM " + table + sessions, subject);
    }
    db.execute("DELETE FROM acknowledgements WHERE subject = ?", subject);
    db.execute(
        "INSERT INTO erasures VALUES (?, ?) ON CONFLICT (subject_hash) DO UPDATE SET until_ms ="
            + " excluded.until_ms",
        SessionKey.hash(subject),
        nowMs);
    return db.execute("DELETE FROM sessions WHERE subject = ?", subject);
  }
}
