package dozewatch.fleet;

import dozewatch.detection.Recent;
import dozewatch.schemas.AlertRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The alerts of either the live drives or the replays, and the dozes that they make up. */
final class Alarms {
  private static final int KEPT = 5000;
  private static final int IDS_KEPT = 100_000;

  private final Set<String> seen = Recent.set(IDS_KEPT);
  private final NavigableSet<AlertEntry> alerts = new TreeSet<>(AlertEntry.NEWEST_FIRST);
  private final NavigableSet<AlertEntry> recent = new TreeSet<>(AlertEntry.NEWEST_FIRST);

  /** By their last alert, so that one that goes on is the last to be dropped. */
  private final Map<Long, AlertEntry> dozes = new LinkedHashMap<>();

  /** Alerts come at least once. */
  boolean isNew(AlertRecord alert, SessionKey key) {
    return seen.add(alert.getId() + key.startMs());
  }

  /** Returns whether the doze was known before. */
  boolean add(AlertEntry alert) {
    alerts.add(alert);
    if (alerts.size() > KEPT) {
      alerts.pollLast();
    }
    AlertEntry before = dozes.remove(alert.dozeId());
    put(before == null ? alert : before.then(alert));
    if (dozes.size() > KEPT) {
      recent.remove(dozes.remove(dozes.keySet().iterator().next()));
    }
    return before != null;
  }

  /** The episode knows the length better than the alerts did. */
  void lasted(long dozeId, double seconds) {
    find(dozeId).ifPresent(doze -> put(doze.with(null, false, doze.course().lasting(seconds))));
  }

  private void put(AlertEntry doze) {
    dozes.put(doze.dozeId(), doze);
    recent.remove(doze);
    recent.add(doze);
  }

  void forget(Predicate<AlertEntry> isGone) {
    alerts.removeIf(isGone);
    recent.removeIf(isGone);
    dozes.values().removeIf(isGone);
  }

  Optional<AlertEntry> find(long dozeId) {
    return Optional.ofNullable(dozes.get(dozeId));
  }

  Stream<AlertEntry> alerts() {
    return alerts.stream();
  }

  Stream<AlertEntry> dozes() {
    return recent.stream();
  }
}
