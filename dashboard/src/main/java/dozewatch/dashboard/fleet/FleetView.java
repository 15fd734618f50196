package dozewatch.dashboard.fleet;

import dozewatch.dashboard.fleet.Alarms.Item;
import dozewatch.dashboard.fleet.Driver.Row;
import dozewatch.dashboard.fleet.Subject.Shown;
import dozewatch.detection.Session;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;

/** The fleet as the topics tell it. Any thread may write to it or take pages. */
public final class FleetView {
  private static final long RESORT_MS = 200;
  private static final int FEED_SHOWN = 40;
  private static final int ALARMS_SHOWN = 20;
  private static final int ACKNOWLEDGEMENTS_KEPT = 100_000;
  private static final long ACTIVE_MS = 20_000;

  /** One vehicle in twenty may be catching up by itself. */
  private static final int LAGGING_ONE_IN = 20;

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

  public record Judged(double untilS, List<Driver.Span> dozes) {}

  /** A driver lost with the eyes shut is both asleep and unwatched. */
  record Counts(long asleep, long dozing, long unwatched, long awake, long ended) {}

  /**
   * @param live how many of them sound
   * @param upTo the number of the newest alert, so that "all" means no alarm that nobody saw
   */
  record Waiting(int count, int live, long upTo, List<Item> first) {}

  /** The first {@code drivers} of {@code matching}. Counts and alarms ignore the search. */
  public record Page(
      Link link,
      Job job,
      boolean replays,
      int replayCount,
      Counts counts,
      int matching,
      List<Row> drivers,
      List<Item> alerts,
      Waiting alarms) {}

  private final Map<String, Subject> subjects = new HashMap<>();
  private final Alarms live = new Alarms();
  private final Alarms replayed = new Alarms();
  private final Map<Long, Acknowledgement> acknowledged = new LinkedHashMap<>();
  private long alertsSeen;
  private Link link = Link.CATCHING_UP;
  private long statusMs = Long.MIN_VALUE / 2;
  private List<Shown> sorted = List.of();
  private long sortedAtMs = Long.MIN_VALUE / 2;

  synchronized void link(Link state) {
    link = state;
  }

  /** For a start with no record of what was acknowledged: only dozes that go on should sound. */
  synchronized void silenceCleared() {
    live.silenceCleared();
    replayed.silenceCleared();
  }

  synchronized void accept(SpecificRecordBase record, long atMs) {
    if (record instanceof StatusRecord status) {
      statusMs = Math.max(statusMs, atMs);
      subject(status.getSubject())
          .accept(
              SessionKey.of(status.getSubject(), status.getSession(), status.getSessionStart()),
              status,
              atMs);
    } else if (record instanceof EpisodeRecord episode) {
      driver(
              SessionKey.of(episode.getSubject(), episode.getSession(), episode.getSessionStart()),
              atMs)
          .accept(episode);
    } else if (record instanceof LevelRecord level) {
      driver(SessionKey.of(level.getSubject(), level.getSession(), level.getSessionStart()), atMs)
          .accept(level);
    } else if (record instanceof AlertRecord alert) {
      accept(alert, atMs);
    }
  }

  private void accept(AlertRecord alert, long atMs) {
    var key = SessionKey.of(alert.getSubject(), alert.getSession(), alert.getSessionStart());
    Alarms alarms = alert.getReplay() ? replayed : live;
    if (alarms.isNew(alert, key)) {
      driver(key, atMs).accept(alert);
      long dozeId = key.dozeId(alert.getEpisodeId());
      alarms.add(
          new Item(
              ++alertsSeen,
              atMs,
              dozeId,
              key,
              alert.getKind(),
              alert.getEndReason(),
              alert.getAt(),
              alert.getReplay(),
              null),
          acknowledged.containsKey(dozeId));
    }
  }

  public synchronized void accept(Acknowledgement acknowledgement) {
    acknowledged.putIfAbsent(acknowledgement.dozeId(), acknowledgement);
    live.silence(acknowledgement.dozeId());
    replayed.silence(acknowledgement.dozeId());
    if (acknowledged.size() > ACKNOWLEDGEMENTS_KEPT) {
      acknowledged.remove(acknowledged.keySet().iterator().next());
    }
  }

  /** Returns nothing if somebody was quicker. */
  public synchronized List<Acknowledgement> acknowledge(long dozeId, String note, long nowMs) {
    return acknowledge(waiting(true).filter(item -> item.dozeId() == dozeId), note, nowMs);
  }

  public synchronized List<Acknowledgement> acknowledgeAll(
      long upTo, boolean replays, String note, long nowMs) {
    return acknowledge(waiting(replays).filter(item -> item.number() <= upTo), note, nowMs);
  }

  private List<Acknowledgement> acknowledge(Stream<Item> alarms, String note, long nowMs) {
    List<Acknowledgement> made =
        alarms
            .map(item -> new Acknowledgement(item.dozeId(), item.key().subject(), nowMs, note))
            .toList();
    made.forEach(this::accept);
    return made;
  }

  private Stream<Item> waiting(boolean replays) {
    return Stream.concat(
        live.waiting().stream(), replays ? replayed.waiting().stream() : Stream.empty());
  }

  synchronized void sends(Session session, long atMs) {
    subject(session.subject()).sends(session, atMs);
  }

  /** Whether it is worth looking at who sends samples. */
  synchronized boolean isInDoubt(long nowMs) {
    return link == Link.CONNECTED
        && (nowMs - statusMs > 3000
            || sorted(nowMs).stream().anyMatch(shown -> shown.row().staleS() != null));
  }

  synchronized void forgetOld(long nowMs) {
    subjects.values().removeIf(subject -> subject.forgetOld(nowMs));
  }

  public synchronized Judged judged(SessionKey key) {
    return Optional.ofNullable(subjects.get(key.subject()))
        .flatMap(subject -> subject.find(key))
        .map(driver -> new Judged(driver.judgedS(), driver.dozes()))
        .orElse(new Judged(0, List.of()));
  }

  /** One for each driver; none while the recent past is being read. */
  public synchronized Optional<List<Row>> liveRows(long nowMs) {
    return link == Link.CATCHING_UP
        ? Optional.empty()
        : Optional.of(sorted(nowMs).stream().map(Shown::row).filter(row -> !row.replay()).toList());
  }

  private List<Shown> sorted(long nowMs) {
    if (Math.abs(nowMs - sortedAtMs) >= RESORT_MS) {
      List<Shown> rows = new ArrayList<>();
      subjects.values().forEach(subject -> subject.addRows(rows, nowMs));
      rows.sort(Comparator.comparing(Shown::row, Row.BY_URGENCY));
      sorted = rows;
      sortedAtMs = nowMs;
    }
    return sorted;
  }

  /**
   * @param wantsReplays empty shows them only while nobody drives live
   */
  public synchronized Page page(
      String search, int limit, Optional<Boolean> wantsReplays, long nowMs) {
    List<Row> all = sorted(nowMs).stream().map(Shown::row).toList();
    int replayCount = (int) all.stream().filter(Row::replay).count();
    boolean replays =
        wantsReplays.orElse(
            replayCount > 0
                && all.stream().allMatch(row -> row.replay() || row.state() == DriverState.ENDED));
    List<Row> rows = all.stream().filter(row -> replays || !row.replay()).toList();
    String wanted = search.strip().toLowerCase(Locale.ROOT);
    Predicate<SessionKey> matches =
        key ->
            wanted.isEmpty()
                || (key.subject() + " " + key.session()).toLowerCase(Locale.ROOT).contains(wanted);
    List<Row> found = rows.stream().filter(row -> matches.test(row.key())).toList();
    return new Page(
        link,
        job(nowMs),
        replays,
        replayCount,
        counts(rows),
        found.size(),
        found.subList(0, Math.min(limit, found.size())),
        feed(replays, matches),
        alarms(replays));
  }

  private List<Item> feed(boolean replays, Predicate<SessionKey> matches) {
    return (replays ? Stream.of(live, replayed) : Stream.of(live))
        .flatMap(alarms -> alarms.feed().filter(item -> matches.test(item.key())).limit(FEED_SHOWN))
        .sorted(Item.NEWEST_FIRST)
        .limit(FEED_SHOWN)
        .map(item -> item.with(acknowledged.get(item.dozeId())))
        .toList();
  }

  private Waiting alarms(boolean replays) {
    List<Item> all =
        waiting(replays)
            .sorted(
                Comparator.comparing(Item::replay)
                    .thenComparing(item -> item.kind() == AlertKind.CLEARED)
                    .thenComparing(Item.NEWEST_FIRST))
            .toList();
    return new Waiting(
        all.size(),
        live.waiting().size(),
        alertsSeen,
        all.subList(0, Math.min(ALARMS_SHOWN, all.size())));
  }

  private Job job(long nowMs) {
    if (sorted.stream().anyMatch(shown -> shown.driver().missesJob(nowMs - statusMs, nowMs))
        && nowMs - statusMs > 5000) {
      return Job.DEAD;
    }
    List<Row> active =
        sorted.stream()
            .filter(shown -> nowMs - shown.driver().heardMs() < ACTIVE_MS)
            .map(Shown::row)
            .filter(row -> !row.replay() && row.state() != DriverState.ENDED)
            .toList();
    long behind = count(active, row -> row.staleS() != null);
    return behind > 0 && behind * LAGGING_ONE_IN >= active.size() ? Job.LAGGING : Job.RUNNING;
  }

  private static Counts counts(List<Row> rows) {
    return new Counts(
        count(rows, Row::red),
        count(rows, Row::dozing),
        count(rows, Row::unwatched),
        count(rows, row -> row.state() == DriverState.AWAKE && !row.unwatched()),
        count(rows, row -> row.state() == DriverState.ENDED));
  }

  private static long count(List<Row> rows, Predicate<Row> test) {
    return rows.stream().filter(test).count();
  }

  private Subject subject(String name) {
    return subjects.computeIfAbsent(name, unused -> new Subject());
  }

  private Driver driver(SessionKey key, long atMs) {
    return subject(key.subject()).session(key, atMs);
  }
}
