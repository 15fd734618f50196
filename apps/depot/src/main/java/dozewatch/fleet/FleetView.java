package dozewatch.fleet;

import dozewatch.detection.RecentSet;
import dozewatch.detection.Session;
import dozewatch.fleet.Driver.Row;
import dozewatch.fleet.Subject.Shown;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;

/** The fleet as the topics tell it. Any thread may write to it or take pages. */
public final class FleetView {
  /** How long a driver may be unwatched before that sounds. Most tunnels take less. */
  public static final Duration GRACE = Duration.ofMinutes(1);

  private static final int FEED_SHOWN = 40;
  private static final int ALARMS_SHOWN = 20;
  private static final int UNANSWERED_KEPT = 10_000;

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

  /**
   * @param live how many of them sound
   * @param upTo the number of the newest alert, so that "all" means no alarm that came later
   */
  record Waiting(int count, int live, long upTo, List<AlertEntry> first) {}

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
      Waiting alarms,
      Lapses.Alarm unwatched) {}

  private final Alarms live = new Alarms();
  private final Alarms replayed = new Alarms();
  private final Silences silences = new Silences();
  private final Roster roster = new Roster(silences);
  private final Lapses lapses;

  /** The dozes that began with an unanswered question, which may come before their alerts. */
  private final RecentSet<Long> unanswered = new RecentSet<>(UNANSWERED_KEPT);

  /** Until when each erased name's hash is erased. */
  private Map<Long, Long> erasures = Map.of();

  private long erasedUntilMs = Long.MIN_VALUE;
  private long alertsSeen;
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
    dozes(true).filter(AlertEntry::isOver).forEach(doze -> silences.letPass(doze.dozeId()));
  }

  /** What was heard of these drivers until then is dropped, and is not taken in again. */
  public synchronized void erase(Map<Long, Long> untilMsByHash) {
    if (erasures.equals(untilMsByHash)) {
      return;
    }
    erasures = Map.copyOf(untilMsByHash);
    erasedUntilMs = erasures.values().stream().reduce(Long.MIN_VALUE, Math::max);
    roster.forgetUntil(this::erasedUntilMs);
    for (Alarms alarms : List.of(live, replayed)) {
      alarms.forget(item -> isErased(item.key().subject(), item.atMs()));
    }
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
      var key = SessionKey.of(episode);
      roster.driver(key, atMs).dozes.accept(episode);
      (episode.getReplay() ? replayed : live)
          .lasted(key.dozeId(episode.getId()), episode.getEd() - episode.getSd());
    } else if (record instanceof LevelRecord level) {
      roster.driver(SessionKey.of(level), atMs).levels.accept(level);
    } else if (record instanceof QuestionRecord asked) {
      var key = SessionKey.of(asked);
      roster.driver(key, atMs).questions.accept(asked);
      if (asked.getEpisodeId() != null) {
        unanswered.add(key.dozeId(asked.getEpisodeId()));
      }
    } else if (record instanceof AlertRecord alert) {
      accept(alert, atMs);
    }
  }

  private void accept(AlertRecord alert, long atMs) {
    var key = SessionKey.of(alert);
    Alarms alarms = alert.getReplay() ? replayed : live;
    if (!alarms.isNew(alert, key)) {
      return;
    }
    Driver driver = roster.driver(key, atMs);
    driver.accept(alert, atMs);
    double lateS = alert.getReplay() ? 0 : driver.lateS(alert.getAt(), atMs);
    double sinceS = alert.getAt() - alert.getSd();
    boolean isOver = alert.getKind() == AlertKind.CLEARED;
    long dozeId = key.dozeId(alert.getEpisodeId());
    long number = ++alertsSeen;
    var course =
        new AlertEntry.Course(
            atMs - Math.round((lateS + sinceS) * 1000),
            lateS,
            alert.getSd(),
            driver.dozes.shutS(alert.getSd()),
            alert.getKind() == AlertKind.SLEEP_ONSET,
            // Of a doze that began before this view did, the end is no news for the worse.
            isOver ? 0 : alert.getAt(),
            number,
            atMs);
    var item =
        new AlertEntry(
            number,
            atMs,
            dozeId,
            key,
            alert.getKind(),
            alert.getEndReason(),
            alert.getAt(),
            alert.getReplay(),
            null,
            false,
            course);
    if (!alarms.add(item) && isOver) {
      silences.letPass(dozeId);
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
   * @param seenS the doze's {@code worsenedS} as the dispatcher saw it
   */
  public synchronized Acknowledged acknowledge(
      long dozeId, double seenS, Dispatcher by, long nowMs) {
    Optional<AlertEntry> doze = live.find(dozeId).or(() -> replayed.find(dozeId));
    boolean sounded = doze.filter(this::sounds).isPresent();
    return new Acknowledged(
        sounded ? 1 : 0,
        doze
            .filter(found -> sounded || !by.note.isEmpty())
            .map(found -> acknowledge(found, seenS, by, nowMs))
            .stream()
            .toList());
  }

  /**
   * @param seenSByDoze as for a single doze
   */
  public synchronized Acknowledged acknowledge(
      Map<Long, Double> seenSByDoze, Dispatcher by, long nowMs) {
    List<Acknowledged> each =
        seenSByDoze.entrySet().stream()
            .map(seen -> acknowledge(seen.getKey(), seen.getValue(), by, nowMs))
            .toList();
    return new Acknowledged(
        each.stream().mapToInt(Acknowledged::silenced).sum(),
        each.stream().flatMap(done -> done.records.stream()).toList());
  }

  /** Every alarm up to an alert's number, also those that no page has listed. */
  public synchronized Acknowledged acknowledgeAll(
      long upTo, boolean replays, Dispatcher by, long nowMs) {
    List<Acknowledgement> made = new ArrayList<>();
    for (AlertEntry doze : waiting(replays)) {
      if (doze.course().worsenedNumber() <= upTo) {
        made.add(acknowledge(doze, Double.MAX_VALUE, by, nowMs));
      }
    }
    return new Acknowledged(made.size(), made);
  }

  private Acknowledgement acknowledge(AlertEntry doze, double seenS, Dispatcher by, long nowMs) {
    double coversS = Math.min(seenS, doze.course().worsenedS());
    Acknowledgement made = by.acknowledges(doze.dozeId(), doze.key(), coversS, nowMs);
    silences.add(made);
    return made;
  }

  private Stream<AlertEntry> dozes(boolean replays) {
    return Stream.concat(
        live.dozes().stream(), replays ? replayed.dozes().stream() : Stream.empty());
  }

  private List<AlertEntry> waiting(boolean replays) {
    return dozes(replays).filter(this::sounds).toList();
  }

  private boolean sounds(AlertEntry doze) {
    return silences.sounds(
        doze,
        () ->
            roster
                .find(doze.key())
                .map(driver -> driver.dozes.seenShut())
                .orElse(AlertEntry.Sighting.NONE));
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
        feed(replays, matches, Alarms::alerts),
        feed(replays, matches, alarms -> alarms.dozes().stream()).stream()
            .map(this::upToNow)
            .toList(),
        alarms(replays),
        // The recent past is full of drivers who seem to have stopped.
        lapses.alarm(link == Link.CATCHING_UP ? List.of() : roster.rows(nowMs), nowMs));
  }

  private List<AlertEntry> feed(
      boolean replays, Predicate<SessionKey> matches, Function<Alarms, Stream<AlertEntry>> items) {
    return (replays ? Stream.of(live, replayed) : Stream.of(live))
        .flatMap(
            alarms ->
                items.apply(alarms).filter(item -> matches.test(item.key())).limit(FEED_SHOWN))
        .sorted(AlertEntry.NEWEST_FIRST)
        .limit(FEED_SHOWN)
        .map(item -> shown(item, item.course()))
        .toList();
  }

  /** Alerts stop at 6 s, and the statuses go on counting. */
  private AlertEntry upToNow(AlertEntry doze) {
    AlertEntry.Course course = doze.course();
    return shown(
        doze,
        roster
            .find(doze.key())
            .filter(driver -> !doze.isOver())
            .map(driver -> course.lasting(driver.dozes.shutS(course.sd())))
            .orElse(course));
  }

  private AlertEntry shown(AlertEntry entry, AlertEntry.Course course) {
    return entry.with(silences.of(entry.dozeId()), unanswered.contains(entry.dozeId()), course);
  }

  private Waiting alarms(boolean replays) {
    List<AlertEntry> all =
        waiting(replays).stream()
            .sorted(
                Comparator.comparing(AlertEntry::replay)
                    .thenComparing(AlertEntry::isOver)
                    .thenComparing(doze -> !doze.isSerious())
                    .thenComparing(AlertEntry.NEWEST_FIRST))
            .toList();
    return new Waiting(
        all.size(),
        (int) all.stream().filter(doze -> !doze.replay()).count(),
        alertsSeen,
        all.stream().limit(ALARMS_SHOWN).map(this::upToNow).toList());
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
