package dozewatch.detection;

import java.util.LinkedHashSet;
import java.util.Set;

/** The values that were added last. It forgets the others, so that memory stays bounded. */
public final class RecentSet<T> {
  private final Set<T> values = new LinkedHashSet<>();
  private final int capacity;

  public RecentSet(int capacity) {
    this.capacity = capacity;
  }

  /** Returns whether the value is new. A repeat counts as the most recent. */
  public boolean add(T value) {
    boolean isNew = !values.remove(value);
    values.add(value);
    if (values.size() > capacity) {
      values.remove(values.iterator().next());
    }
    return isNew;
  }

  public boolean contains(T value) {
    return values.contains(value);
  }
}
