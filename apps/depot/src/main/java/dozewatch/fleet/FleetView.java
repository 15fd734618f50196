package dozewatch.fleet;

import dozewatch.detection.Session;
import dozewatch.fleet.Driver.Row;
import dozewatch.fleet.Subject.Shown;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecordBase;

/** The fleet as the topics tell it. Any thread may write to it or take pages. */
public final class FleetView {
  /** How long a driver may be unwatched before that sounds. Most tunnels take less. */
  public static final Duration GRACE = Duration.ofMinutes(1);

  enum Link {
    CATCHING_UP,
    CONNECTED,
    UNREACHABLE
  }

  enum Job {
    RUNNING,
    LAGGING,
    DEAD
  }

  public record Judged(double untilS, List<RecentDozes.Span> dozes) {}

  /** A driver lost with the eyes shut is both asleep and unwatched. */
  record Counts(long asleep, long dozing, long unwatched, long awake, long ended, long unsure) {}

  public record Dispatcher(String name, String note) {
    Acknowledgement acknowledges(long id, SessionKey key, double coversS, long nowMs) {
      return new Acknowledgement(id, key.subject(), nowMs, note, name, nowMs, coversS);
    }
  }

  /** A live session as the store has it. */
  public record Recalled(SessionKey key, Watch watch) {}

  /** A note is recorded even if somebody else has silenced its alarm. */
  public record Acknowledged(int silenced, List<Acknowledgement> records) {}

  /** The first {@code drivers} of {@code matching}. Counts and alarms ignore the search. */
  public record Page(
      Link link,
      Job job,
      boolean replays,
      int replayCount,
      Counts counts,
      int matching,
      List<Row> drivers,
      List<AlertEntry> alerts,
      List<AlertEntry> dozes,
      DozeAlarms.Waiting alarms,
      Lapses.Alarm unwatched) {}

  private final Silences silences = new Silences();
  private final Roster roster = new Roster(silences);
  private final DozeAlarms alarms = new DozeAlarms(roster, silences);
  private final Lapses lapses;

  /** Until when each erased name's hash is erased. */
  private Map<Long, Long> erasures = Map.of();

  private long erasedUntilMs = Long.MIN_VALUE;
  private Link link = Link.CATCHING_UP;

  public FleetView() {
    this(GRACE);
  }

  public FleetView(Duration grace) {
    lapses = new Lapses(silences, grace);
  }

  synchronized void link(Link state) {
    link = state;
  }

  /** For a start with no record of what was acknowledged: only dozes that go on should sound. */
  synchronized void silenceCleared() {
    alarms.silenceCleared();
  }

  /** What was heard of these drivers until then is dropped, and is not taken in again. */
  public synchronized void erase(Map<Long, Long> untilMsByHash) {
    if (erasures.equals(untilMsByHash)) {
      return;
    }
    erasures = Map.copyOf(untilMsByHash);
    erasedUntilMs = erasures.values().stream().reduce(Long.MIN_VALUE, Math::max);
    roster.forgetUntil(this::erasedUntilMs);
    alarms.forget(item -> isErased(item.key().subject(), item.atMs()));
  }

  private boolean isErased(String subject, long heardMs) {
    return heardMs <= erasedUntilMs && heardMs <= erasedUntilMs(subject);
  }

  private long erasedUntilMs(String subject) {
    return erasures.getOrDefault(SessionKey.hash(subject), Long.MIN_VALUE);
  }

  /**
   * @param isLost it is the last status of a session that the job gave up
   */
  synchronized void accept(SpecificRecordBase record, boolean isLost, long atMs) {
    if (atMs <= erasedUntilMs && isErased(record.get("subject").toString(), atMs)) {
      return;
    }
    if (record instanceof StatusRecord status) {
      roster.accept(status, isLost, atMs);
    } else if (record instanceof EpisodeRecord episode) {
      roster.driver(SessionKey.of(episode), atMs).dozes.accept(episode);
      alarms.accept(episode);
    } else if (record instanceof LevelRecord level) {
      roster.driver(SessionKey.of(level), atMs).levels.accept(level);
    } else if (record instanceof QuestionRecord asked) {
      roster.driver(SessionKey.of(asked), atMs).questions.accept(asked);
      alarms.accept(asked);
    } else if (record instanceof AlertRecord alert) {
      alarms.accept(alert, atMs);
    }
  }

  /** As the store has it. */
  public synchronized void accept(Acknowledgement acknowledgement) {
    silences.replace(acknowledgement);
  }

  /** What the store knows from before the recent past, and who has closed which of them. */
  public synchronized void recall(
      List<Recalled> sessions, List<Acknowledgement> closures, long nowMs) {
    closures.forEach(silences::replace);
    sessions.forEach(
        stored -> roster.driver(stored.key, stored.watch.heardMs()).recall(stored.watch));
    roster.forgetOld(nowMs);
    roster.resort();
  }

  /** Pauses the alarm for the unwatched drivers who sounded at {@code seenMs}. */
  public synchronized Acknowledged pauseUnwatched(long seenMs, Dispatcher by, long nowMs) {
    return settle(lapses.pause(roster.rows(nowMs), seenMs, by, nowMs));
  }

  /** Gives up watching an unwatched drive, until it is watched or starts to send again. */
  public synchronized Acknowledged close(long id, Dispatcher by, long nowMs) {
    roster.resort();
    return settle(lapses.close(roster.rows(nowMs), id, by, nowMs));
  }

  private Acknowledged settle(List<Acknowledgement> made) {
    made.forEach(silences::add);
    roster.resort();
    return new Acknowledged(made.size(), made);
  }

  /**
   * @param seenSByDoze each doze's {@code worsenedS} as the dispatcher saw it
   */
  public synchronized Acknowledged acknowledge(
      Map<Long, Double> seenSByDoze, Dispatcher by, long nowMs) {
    return alarms.acknowledge(seenSByDoze, by, nowMs);
  }

  /** Every alarm up to an alert's number, also those that no page has listed. */
  public synchronized Acknowledged acknowledgeAll(
      long upTo, boolean replays, Dispatcher by, long nowMs) {
    return alarms.acknowledgeAll(upTo, replays, by, nowMs);
  }

  synchronized void sends(Session session, long atMs) {
    roster.subject(session.subject()).sends(session, atMs);
  }

  /** Whether it is worth looking at who sends samples. */
  synchronized boolean isInDoubt(long nowMs) {
    return link == Link.CONNECTED && roster.isInDoubt(nowMs);
  }

  synchronized void forgetOld(long nowMs) {
    roster.forgetOld(nowMs);
  }

  /** The session that has the row of this one by now. */
  public synchronized SessionKey carrierOf(SessionKey key, long nowMs) {
    return roster.carrierOf(key, nowMs);
  }

  public synchronized Judged judged(SessionKey key) {
    return roster
        .find(key)
        .map(driver -> new Judged(driver.dozes.judgedS(), driver.dozes.all()))
        .orElse(new Judged(0, List.of()));
  }

  public synchronized List<RecentQuestions.Asked> questions(SessionKey key) {
    return roster.find(key).map(driver -> driver.questions.newestFirst()).orElse(List.of());
  }

  /** Also of a driver who is not on the page. */
  public synchronized Optional<Row> row(SessionKey key, long nowMs) {
    return roster
        .find(key)
        .filter(driver -> driver.hasRow(nowMs))
        .map(driver -> driver.row(false, nowMs));
  }

  /** One for each live drive; none while the recent past is being read. */
  public synchronized Optional<List<Row>> liveRows(long nowMs) {
    return link == Link.CATCHING_UP
        ? Optional.empty()
        : Optional.of(
            roster.rows(nowMs).stream().map(Shown::row).filter(row -> !row.replay()).toList());
  }

  /**
   * @param wantsReplays empty shows them only while nobody drives live
   */
  public synchronized Page page(
      Predicate<SessionKey> matches, int limit, Optional<Boolean> wantsReplays, long nowMs) {
    List<Row> all = roster.rows(nowMs).stream().map(Shown::row).toList();
    int replayCount = (int) all.stream().filter(Row::replay).count();
    boolean replays =
        wantsReplays.orElse(
            replayCount > 0
                && all.stream().allMatch(row -> row.replay() || row.state() == DriverState.ENDED));
    List<Row> rows = all.stream().filter(row -> replays || !row.replay()).toList();
    List<Row> found = rows.stream().filter(row -> matches.test(row.key())).toList();
    return new Page(
        link,
        roster.job(nowMs),
        replays,
        replayCount,
        counts(rows),
        found.size(),
        found.subList(0, Math.min(limit, found.size())),
        alarms.latestAlerts(replays, matches),
        alarms.latestDozes(replays, matches),
        alarms.waiting(replays),
        // The recent past is full of drivers who seem to have stopped.
        lapses.alarm(link == Link.CATCHING_UP ? List.of() : roster.rows(nowMs), nowMs));
  }

  private static Counts counts(List<Row> rows) {
    return new Counts(
        count(rows, Row::red),
        count(rows, Row::dozing),
        count(rows, Row::unwatched),
        count(rows, row -> row.state() == DriverState.AWAKE && !row.unwatched()),
        count(rows, row -> row.state() == DriverState.ENDED && !row.lost()),
        count(rows, Row::unsure));
  }

  private static long count(List<Row> rows, Predicate<Row> test) {
    return rows.stream().filter(test).count();
  }
}
