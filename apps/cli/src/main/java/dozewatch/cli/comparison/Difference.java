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

  /**
   * Dozes that overlap are the same one. Where one has split or two have merged, the longest
   * overlap counts.
   */
  static List<Difference> between(List<Doze> before, List<Doze> after) {
    List<Difference> overlapping = new ArrayList<>();
    for (Doze old : before) {
      after.stream()
          .filter(now -> overlapS(old, now) > 0)
          .forEach(now -> overlapping.add(new Difference(Optional.of(old), Optional.of(now))));
    }
    overlapping.sort(
        Comparator.comparingDouble(
            pair -> -overlapS(pair.before.orElseThrow(), pair.after.orElseThrow())));
    Set<Doze> unpairedBefore = new HashSet<>(before);
    Set<Doze> unpairedAfter = new HashSet<>(after);
    List<Difference> all = new ArrayList<>();
    for (Difference pair : overlapping) {
      if (unpairedBefore.contains(pair.before.orElseThrow())
          && unpairedAfter.remove(pair.after.orElseThrow())) {
        unpairedBefore.remove(pair.before.orElseThrow());
        all.add(pair);
      }
    }
    unpairedBefore.forEach(old -> all.add(new Difference(Optional.of(old), Optional.empty())));
    unpairedAfter.forEach(now -> all.add(new Difference(Optional.empty(), Optional.of(now))));
    all.sort(Comparator.comparingDouble(it -> it.episode().sd()));
    return all;
  }

  private static double overlapS(Doze one, Doze other) {
    return Math.min(one.episode().ed(), other.episode().ed())
        - Math.max(one.episode().sd(), other.episode().sd());
  }

  /** The new run's, unless it was lost. */
  public EpisodeRow episode() {
    return after.or(() -> before).orElseThrow().episode();
  }

  /** NaN unless both runs warned of it. */
  public double laterByS() {
    return after.map(Doze::warnedAt).orElse(Double.NaN)
        - before.map(Doze::warnedAt).orElse(Double.NaN);
  }

  public Set<Change> changes() {
    if (before.isEmpty() || after.isEmpty()) {
      return EnumSet.of(before.isEmpty() ? Change.GAINED : Change.LOST);
    }
    Set<Change> changes = EnumSet.noneOf(Change.class);
    if (!before.get().episode().type().equals(after.get().episode().type())) {
      changes.add(Change.RETYPED);
    }
    if (Math.abs(laterByS()) > SAME_S) {
      changes.add(laterByS() > 0 ? Change.LATER : Change.EARLIER);
    }
    return changes;
  }
}
