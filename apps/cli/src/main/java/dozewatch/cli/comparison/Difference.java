package dozewatch.cli.comparison;

import dozewatch.cli.comparison.Run.Doze;
import dozewatch.job.history.tables.EpisodeRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A doze in one run, in the other, or in both. */
public record Difference(Optional<Doze> before, Optional<Doze> after) {
  /** Half a hop. */
  private static final double SAME_S = 0.05;

  public enum Change {
    GAINED,
    LOST,
    RETYPED,
    EARLIER,
    LATER
  }

  private record Pair(Doze old, Doze now) {
    double overlapS() {
      return Math.min(old.episode().ed(), now.episode().ed())
          - Math.max(old.episode().sd(), now.episode().sd());
    }
  }

  /**
   * Dozes that overlap are the same one. Where one has split or two have merged, the longest
   * overlap counts.
   */
  static List<Difference> between(List<Doze> before, List<Doze> after) {
    List<Pair> overlapping =
        before.stream()
            .flatMap(old -> after.stream().map(now -> new Pair(old, now)))
            .filter(pair -> pair.overlapS() > 0)
            .sorted(Comparator.comparingDouble(Pair::overlapS).reversed())
            .toList();
    Set<Doze> unpairedBefore = new HashSet<>(before);
    Set<Doze> unpairedAfter = new HashSet<>(after);
    List<Difference> all = new ArrayList<>();
    for (Pair pair : overlapping) {
      if (unpairedBefore.contains(pair.old) && unpairedAfter.remove(pair.now)) {
        unpairedBefore.remove(pair.old);
        all.add(new Difference(Optional.of(pair.old), Optional.of(pair.now)));
      }
    }
    unpairedBefore.forEach(old -> all.add(new Difference(Optional.of(old), Optional.empty())));
    unpairedAfter.forEach(now -> all.add(new Difference(Optional.empty(), Optional.of(now))));
    all.sort(Comparator.comparingDouble(it -> it.episode().sd()));
    return all;
  }

  /** The new run's, unless it was lost. */
  public EpisodeRow episode() {
    return after.or(() -> before).orElseThrow().episode();
  }

  public Set<Change> changes() {
    if (before.isEmpty() || after.isEmpty()) {
      return EnumSet.of(before.isEmpty() ? Change.GAINED : Change.LOST);
    }
    Set<Change> changes = EnumSet.noneOf(Change.class);
    if (!before.get().episode().type().equals(after.get().episode().type())) {
      changes.add(Change.RETYPED);
    }
    // NaN unless both runs warned of it.
    double laterByS = after.get().warnedAt() - before.get().warnedAt();
    if (Math.abs(laterByS) > SAME_S) {
      changes.add(laterByS > 0 ? Change.LATER : Change.EARLIER);
    }
    return changes;
  }
}
