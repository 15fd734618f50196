package dozewatch.dashboard.fleet;

import com.fasterxml.jackson.annotation.JsonFormat;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EndReason;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The alerts of either the live drives or the replays: the feed, and an alarm for each doze until
 * it is acknowledged.
 */
final class Alarms {
  private static final int KEPT = 5000;
  private static final int IDS_KEPT = 100_000;

  /**
   * An alert in the feed. As an alarm, the last of its doze, with the number and time of the first.
   */
  record Item(
      long number,
      long atMs,
      @JsonFormat(shape = JsonFormat.Shape.STRING) long dozeId,
      SessionKey key,
      AlertKind kind,
      @Nullable EndReason reason,
      double atS,
      boolean replay,
      @Nullable Acknowledgement acknowledged) {
    static final Comparator<Item> NEWEST_FIRST =
        Comparator.comparingLong(Item::atMs).thenComparingLong(Item::number).reversed();

    Item with(@Nullable Acknowledgement by) {
      return new Item(number, atMs, dozeId, key, kind, reason, atS, replay, by);
    }

    Item after(Item first) {
      return new Item(first.number, first.atMs, dozeId, key, kind, reason, atS, replay, null);
    }
  }

  private final Set<String> seen = new LinkedHashSet<>();
  private final NavigableSet<Item> feed = new TreeSet<>(Item.NEWEST_FIRST);
  private final Map<Long, Item> waiting = new LinkedHashMap<>();

  /** Alerts come at least once. */
  boolean isNew(AlertRecord alert, SessionKey key) {
    boolean isNew = seen.add(alert.getId() + key.startMs());
    if (seen.size() > IDS_KEPT) {
      seen.remove(seen.iterator().next());
    }
    return isNew;
  }

  void add(Item item, boolean isAcknowledged) {
    feed.add(item);
    if (feed.size() > KEPT) {
      feed.pollLast();
    }
    if (!isAcknowledged && (item.kind != AlertKind.CLEARED || waiting.containsKey(item.dozeId))) {
      waiting.merge(item.dozeId, item, (first, next) -> next.after(first));
    }
    if (waiting.size() > KEPT) {
      waiting.remove(waiting.keySet().iterator().next());
    }
  }

  void silence(long dozeId) {
    waiting.remove(dozeId);
  }

  void silenceCleared() {
    waiting.values().removeIf(item -> item.kind == AlertKind.CLEARED);
  }

  Stream<Item> feed() {
    return feed.stream();
  }

  Collection<Item> waiting() {
    return waiting.values();
  }
}
