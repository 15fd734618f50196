package dozewatch.dashboard.fleet;

import dozewatch.schemas.AlertRecord;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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

  private final Set<String> seen = new LinkedHashSet<>();
  private final NavigableSet<Item> alerts = new TreeSet<>(Item.NEWEST_FIRST);
  private final NavigableSet<Item> recent = new TreeSet<>(Item.NEWEST_FIRST);

  /** By their last alert, so that one that goes on is the last to be dropped. */
  private final Map<Long, Item> dozes = new LinkedHashMap<>();

  /** Alerts come at least once. */
  boolean isNew(AlertRecord alert, SessionKey key) {
    boolean isNew = seen.add(alert.getId() + key.startMs());
    if (seen.size() > IDS_KEPT) {
      seen.remove(seen.iterator().next());
    }
    return isNew;
  }

  /** Returns whether the doze was known before. */
  boolean add(Item alert) {
    alerts.add(alert);
    if (alerts.size() > KEPT) {
      alerts.pollLast();
    }
    Item before = dozes.remove(alert.dozeId());
    put(before == null ? alert : before.then(alert));
    if (dozes.size() > KEPT) {
      recent.remove(dozes.remove(dozes.keySet().iterator().next()));
    }
    return before != null;
  }

  /** The episode knows the length better than the alerts did. */
  void lasted(long dozeId, double seconds) {
    find(dozeId).ifPresent(doze -> put(doze.with(null, doze.course().lasting(seconds))));
  }

  private void put(Item doze) {
    dozes.put(doze.dozeId(), doze);
    recent.remove(doze);
    recent.add(doze);
  }

  void forget(Predicate<Item> isGone) {
    alerts.removeIf(isGone);
    recent.removeIf(isGone);
    dozes.values().removeIf(isGone);
  }

  Optional<Item> find(long dozeId) {
    return Optional.ofNullable(dozes.get(dozeId));
  }

  Stream<Item> alerts() {
    return alerts.stream();
  }

  Collection<Item> dozes() {
    return recent;
  }
}
