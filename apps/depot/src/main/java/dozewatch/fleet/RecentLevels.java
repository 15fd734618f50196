package dozewatch.fleet;

import dozewatch.schemas.LevelRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One session's drowsiness, by each estimator. */
final class RecentLevels {
  private static final double SPAN_S = 30;
  private static final double EXPIRES_S = 90;

  private record Reading(double atS, double level) {}

  /** An estimator's mean over its last half minute, since single windows jump about. */
  record Mean(String estimator, long percent) {}

  private final Map<String, Deque<Reading>> readings = new TreeMap<>();

  void accept(LevelRecord level) {
    Deque<Reading> own =
        readings.computeIfAbsent(level.getEstimator(), unused -> new ArrayDeque<>());
    own.removeIf(old -> old.atS >= level.getAt() || old.atS <= level.getAt() - SPAN_S);
    own.add(new Reading(level.getAt(), level.getLevel()));
  }

  List<Mean> at(double nowS) {
    List<Mean> means = new ArrayList<>(0);
    readings.forEach(
        (estimator, own) -> {
          if (own.getLast().atS > nowS - EXPIRES_S) {
            means.add(
                new Mean(
                    estimator,
                    Math.round(100 * own.stream().mapToDouble(Reading::level).sum() / own.size())));
          }
        });
    return means;
  }
}
