package dozewatch.fleet;

import dozewatch.detection.RecentSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Which dozes need not sound. An acknowledgement is a pause, and never covers worse news. */
final class Silences {
  private static final long PAUSE_MS = 60_000;
  private static final int KEPT = 100_000;

  private final Map<Long, Acknowledgement> acknowledged = new LinkedHashMap<>();
  private final RecentSet<Long> past = new RecentSet<>(KEPT);

  /** One that was made here. */
  void add(Acknowledgement made) {
    acknowledged.merge(made.dozeId(), made, Acknowledgement::then);
    trim();
  }

  /** The store's sum of all that were made, which may lack the newest from here. */
  void replace(Acknowledgement stored) {
    acknowledged.merge(
        stored.dozeId(), stored, (own, other) -> own.lastMs() > other.lastMs() ? own : other);
    trim();
  }

  /** A doze that was over before anyone could have been told of it here. */
  void letPass(long dozeId) {
    past.add(dozeId);
  }

  private void trim() {
    Set<Long> ids = acknowledged.keySet();
    if (ids.size() > KEPT) {
      ids.remove(ids.iterator().next());
    }
  }

  @Nullable Acknowledgement of(long dozeId) {
    return acknowledged.get(dozeId);
  }

  boolean sounds(AlertEntry doze, BooleanSupplier isStillSeenShut, long nowMs) {
    Acknowledgement by = of(doze.dozeId());
    if (by == null) {
      return !past.contains(doze.dozeId());
    }
    return doze.course().worsenedS() > by.coversS()
        || (!doze.isOver() && nowMs - by.lastMs() > PAUSE_MS && isStillSeenShut.getAsBoolean());
  }
}
