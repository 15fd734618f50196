package dozewatch.fleet;

import dozewatch.detection.Recent;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What dispatchers have dealt with, and so which dozes need not sound. An acknowledgement is a
 * pause, and never covers worse news.
 */
final class Silences {
  static final long PAUSE_MS = 60_000;
  private static final int KEPT = 100_000;

  private final Map<Long, Acknowledgement> acknowledged = Recent.map(KEPT);
  private final Set<Long> past = Recent.set(KEPT);

  /** One that was made here. */
  void add(Acknowledgement made) {
    acknowledged.merge(made.dozeId(), made, Acknowledgement::then);
  }

  /** The store's sum of all that were made, which may lack the newest from here. */
  void replace(Acknowledgement stored) {
    acknowledged.merge(
        stored.dozeId(), stored, (own, other) -> own.lastMs() > other.lastMs() ? own : other);
  }

  /** A doze that was over before anyone could have been told of it here. */
  void letPass(long dozeId) {
    past.add(dozeId);
  }

  void forget(long id) {
    acknowledged.remove(id);
  }

  @Nullable Acknowledgement of(long id) {
    return acknowledged.get(id);
  }

  boolean sounds(AlertEntry doze, Supplier<AlertEntry.Sighting> byStatus) {
    Acknowledgement by = of(doze.dozeId());
    if (by == null) {
      return !past.contains(doze.dozeId());
    }
    return doze.course().worsenedS() > by.coversS()
        || doze.seenShutUntilMs(byStatus.get()) - by.lastMs() > PAUSE_MS;
  }
}
