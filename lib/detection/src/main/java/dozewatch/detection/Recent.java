package dozewatch.detection;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Collections that forget what was added first, so that memory stays bounded. */
public final class Recent {
  private Recent() {}

  /** A key keeps its place when its value changes. */
  public static <K, V> Map<K, V> map(int capacity) {
    return map(capacity, false);
  }

  /** A value that is added again counts as the most recent. */
  public static <T> Set<T> set(int capacity) {
    return Collections.newSetFromMap(map(capacity, true));
  }

  private static <K, V> Map<K, V> map(int capacity, boolean useRenews) {
    return new LinkedHashMap<>(2, 0.75f, useRenews) {
      @Override
      protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
      }
    };
  }
}
