package dozewatch.dashboard.fleet;

import java.util.Collections;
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
  private final Set<Long> past = Collections.newSetFromMap(new LinkedHashMap<>());

  /** One that was made here. */
  void add(Acknowledgement made) {
    acknowledged.merge(made.dozeId(), made, Acknowledgement::then);
    trim(acknowledged.keySet());
  }

  /** The store's sum of all that were made, which may lack the newest from here. */
  void replace(Acknowledgement stored) {
    acknowledged.merge(
        stored.dozeId(), stored, (own, other) -> own.lastMs() > other.lastMs() ? own : other);
    trim(acknowledged.keySet());
  }

  /** A doze that was over before anyone could have been told of it here. */
  void letPass(long dozeId) {
    past.add(dozeId);
    trim(past);
  }

  private static void trim(Set<Long> ids) {
    if (ids.size() > KEPT) {
      ids.remove(ids.iterator().next());
    }
  }

  @Nullable Acknowledgement of(long dozeId) {
    return acknowledged.get(dozeId);
  }

  boolean sounds(Item doze, BooleanSupplier isStillSeenShut, long nowMs) {
    Acknowledgement by = of(doze.dozeId());
    if (by == null) {
      return !past.contains(doze.dozeId());
    }
    return doze.course().worsenedS() > by.coversS()
        || (!doze.isOver() && nowMs - by.lastMs() > PAUSE_MS && isStillSeenShut.getAsBoolean());
  }
}
