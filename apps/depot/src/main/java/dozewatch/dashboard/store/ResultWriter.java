package dozewatch.dashboard.store;

import dozewatch.fleet.SessionKey;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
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

  public record Known(long dozeId) {}

  public List<Position> positions() {
    return store.read(db -> Rows.of(Position.class, db, "SELECT * FROM positions").list());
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
    Map<SessionKey, TimedResult> firsts = new HashMap<>();
    batch.forEach(result -> firsts.putIfAbsent(result.key(), result));
    Map<Long, Tally.Mark> stored = new HashMap<>();
    Rows.withIds(
            Tally.Mark.class,
            db,
            "SELECT * FROM sessions WHERE id IN (<ids>)",
            firsts.keySet().stream().map(SessionKey::id).toList())
        .forEach(mark -> stored.put(mark.id(), mark));
    Map<SessionKey, Tally> tallies = new HashMap<>();
    firsts.forEach((key, first) -> tallies.put(key, new Tally(first, stored.get(key.id()))));
    return tallies;
  }

  private static void addRecords(
      Handle db, List<TimedResult> batch, Map<SessionKey, Tally> tallies) {
    Set<Long> known = knownDozes(db, batch);
    PreparedBatch episodes =
        db.prepareBatch("INSERT INTO episodes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    PreparedBatch clips = db.prepareBatch("INSERT INTO wanted_clips VALUES (?, ?, 0)");
    PreparedBatch alerts =
        db.prepareBatch(
            "INSERT INTO alerts VALUES (?, ?, ?, ?, ?, ?, NULLIF(?, ''), ?, NULLIF(?, -1.0)) ON"
                + " CONFLICT DO NOTHING");
    PreparedBatch questions = Questions.batch(db);
    for (TimedResult result : batch) {
      Tally tally = Objects.requireNonNull(tallies.get(result.key()));
      if (result.record() instanceof StatusRecord status) {
        tally.add(status, result.lost(), result.heardMs());
      } else if (result.record() instanceof AlertRecord a) {
        alerts.add(
            tally.id(),
            result.key().dozeId(a.getEpisodeId()),
            a.getId(),
            a.getKind().name(),
            a.getSd(),
            a.getAt(),
            Objects.toString(a.getEndReason(), ""),
            result.heardMs(),
            tally.lateS(a.getAt(), result.heardMs()).orElse(-1.0));
      } else if (result.record() instanceof QuestionRecord question) {
        Questions.add(questions, result, question);
      } else if (result.record() instanceof EpisodeRecord e) {
        long dozeId = result.key().dozeId(e.getId());
        if (known.add(dozeId)) {
          tally.add(e);
          clips.add(dozeId, result.heardMs());
          episodes.add(
              dozeId,
              tally.id(),
              e.getId(),
              e.getType().name(),
              e.getSd(),
              e.getSa(),
              e.getEa(),
              e.getEd(),
              e.getConfidence(),
              e.getModelVersion(),
              e.getEndReason().name(),
              tally.msAt(e.getEd()));
        }
      }
    }
    List.of(episodes, clips, alerts, questions).forEach(PreparedBatch::execute);
  }

  private static Set<Long> knownDozes(Handle db, List<TimedResult> batch) {
    List<Long> ids = new ArrayList<>();
    for (TimedResult result : batch) {
      if (result.record() instanceof EpisodeRecord episode) {
        ids.add(result.key().dozeId(episode.getId()));
      }
    }
    return Rows.withIds(
            Known.class, db, "SELECT doze_id FROM episodes WHERE doze_id IN (<ids>)", ids)
        .stream()
        .map(Known::dozeId)
        .collect(Collectors.toCollection(HashSet::new));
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
    for (String table : List.of("clips", "wanted_clips", "verdicts")) {
      db.execute(
          "DELETE FROM "
              + table
              + " WHERE doze_id IN (SELECT doze_id FROM episodes"
              + sessions
              + ")",
          subject);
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
