package dozewatch.fleet;

import dozewatch.detection.Recent;
import dozewatch.fleet.FleetView.Acknowledged;
import dozewatch.fleet.FleetView.Dispatcher;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.QuestionRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The alarm of each doze, from its first alert until a dispatcher has acknowledged it. */
final class DozeAlarms {
  private static final int FEED_SHOWN = 40;
  private static final int ALARMS_SHOWN = 20;
  private static final int UNANSWERED_KEPT = 10_000;

  /**
   * @param live how many of them sound
   * @param upTo the number of the newest alert, so that "all" means no alarm that came later
   */
  record Waiting(int count, int live, long upTo, List<AlertEntry> first) {}

  private final Roster roster;
  private final Silences silences;
  private final Alarms live = new Alarms();
  private final Alarms replayed = new Alarms();

  /** The dozes that began with an unanswered question, which may come before their alerts. */
  private final Set<Long> unanswered = Recent.set(UNANSWERED_KEPT);

  private long alertsSeen;

  DozeAlarms(Roster roster, Silences silences) {
    this.roster = roster;
    this.silences = silences;
  }

  void accept(AlertRecord alert, long atMs) {
    var key = SessionKey.of(alert);
    Alarms alarms = of(alert.getReplay());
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

  void accept(EpisodeRecord episode) {
    long dozeId = SessionKey.of(episode).dozeId(episode.getId());
    of(episode.getReplay()).lasted(dozeId, episode.getEd() - episode.getSd());
  }

  void accept(QuestionRecord asked) {
    if (asked.getEpisodeId() != null) {
      unanswered.add(SessionKey.of(asked).dozeId(asked.getEpisodeId()));
    }
  }

  void forget(Predicate<AlertEntry> isGone) {
    including(true).forEach(alarms -> alarms.forget(isGone));
  }

  void silenceCleared() {
    including(true)
        .flatMap(Alarms::dozes)
        .filter(AlertEntry::isOver)
        .forEach(doze -> silences.letPass(doze.dozeId()));
  }

  Acknowledged acknowledge(Map<Long, Double> seenSByDoze, Dispatcher by, long nowMs) {
    int silenced = 0;
    List<Acknowledgement> made = new ArrayList<>();
    for (Map.Entry<Long, Double> seen : seenSByDoze.entrySet()) {
      Optional<AlertEntry> doze = live.find(seen.getKey()).or(() -> replayed.find(seen.getKey()));
      boolean sounded = doze.filter(this::sounds).isPresent();
      silenced += sounded ? 1 : 0;
      if (sounded || !by.note().isEmpty()) {
        doze.ifPresent(found -> made.add(acknowledge(found, seen.getValue(), by, nowMs)));
      }
    }
    return new Acknowledged(silenced, made);
  }

  Acknowledged acknowledgeAll(long upTo, boolean replays, Dispatcher by, long nowMs) {
    List<Acknowledgement> made = new ArrayList<>();
    for (AlertEntry doze : sounding(replays)) {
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

  private Alarms of(boolean replay) {
    return replay ? replayed : live;
  }

  private Stream<Alarms> including(boolean replays) {
    return replays ? Stream.of(live, replayed) : Stream.of(live);
  }

  private List<AlertEntry> sounding(boolean replays) {
    return including(replays).flatMap(Alarms::dozes).filter(this::sounds).toList();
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

  List<AlertEntry> latestAlerts(boolean replays, Predicate<SessionKey> matches) {
    return feed(replays, matches, Alarms::alerts);
  }

  List<AlertEntry> latestDozes(boolean replays, Predicate<SessionKey> matches) {
    return feed(replays, matches, Alarms::dozes).stream().map(this::upToNow).toList();
  }

  private List<AlertEntry> feed(
      boolean replays, Predicate<SessionKey> matches, Function<Alarms, Stream<AlertEntry>> items) {
    return including(replays)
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

  Waiting waiting(boolean replays) {
    List<AlertEntry> all =
        sounding(replays).stream()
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
}
