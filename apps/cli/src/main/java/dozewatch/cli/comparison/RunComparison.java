package dozewatch.cli.comparison;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.comparison.Run.Scored;
import dozewatch.fleet.SessionKey;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Two runs over the same drives, driver by driver. */
public record RunComparison(NavigableMap<String, Totals> drivers) {
  /** Beyond this, the two were not given the same samples. */
  private static final double SAME_HOURS = 2.0 / 3600;

  public record Totals(double hours, List<Difference> dozes) {
    public Totals plus(Totals other) {
      return new Totals(
          hours + other.hours, Stream.concat(dozes.stream(), other.dozes.stream()).toList());
    }

    public long count(Predicate<Difference> test) {
      return dozes.stream().filter(test).count();
    }
  }

  /** Only sessions that both have are compared, so that a missing file is no lost doze. */
  public static RunComparison of(Run before, Run after, Consumer<String> warnings) {
    Map<SessionKey, Scored> olds = byIdentity(before, after);
    Map<SessionKey, Scored> news = byIdentity(after, before);
    NavigableMap<String, Totals> drivers = new TreeMap<>();
    Stream.concat(olds.keySet().stream(), news.keySet().stream())
        .distinct()
        .sorted(
            Comparator.comparing(SessionKey::subject)
                .thenComparing(SessionKey::session)
                .thenComparing(SessionKey::startMs))
        .forEach(
            key -> {
              Scored old = olds.get(key);
              Scored now = news.get(key);
              String name = key.subject() + "/" + key.session();
              if (old == null || now == null) {
                warnings.accept(
                    "%s is only in %s, and is not compared."
                        .formatted(name, (old == null ? after : before).label()));
                return;
              }
              if (Math.abs(old.row().hours() - now.row().hours()) > SAME_HOURS) {
                warnings.accept(
                    "%s lasts %.3f hours in one run and %.3f in the other."
                        .formatted(name, old.row().hours(), now.row().hours()));
              }
              drivers.merge(
                  key.subject(),
                  new Totals(now.row().hours(), Difference.between(old.dozes(), now.dozes())),
                  Totals::plus);
            });
    require(
        !drivers.isEmpty(),
        "%s and %s have no session in common.".formatted(before.label(), after.label()));
    return new RunComparison(drivers);
  }

  /** The start counts only where the names do not tell: a copied file may have another. */
  private static Map<SessionKey, Scored> byIdentity(Run own, Run other) {
    Set<SessionKey> shared = new HashSet<>();
    for (Run run : List.of(own, other)) {
      Set<SessionKey> seen = new HashSet<>();
      run.sessions().keySet().stream()
          .map(RunComparison::undated)
          .filter(key -> !seen.add(key))
          .forEach(shared::add);
    }
    Map<SessionKey, Scored> sessions = new HashMap<>();
    own.sessions()
        .forEach(
            (key, scored) ->
                sessions.put(shared.contains(undated(key)) ? key : undated(key), scored));
    return sessions;
  }

  private static SessionKey undated(SessionKey key) {
    return new SessionKey(key.subject(), key.session(), 0);
  }

  public Totals all() {
    return new Totals(
        drivers.values().stream().mapToDouble(Totals::hours).sum(),
        drivers.values().stream().flatMap(totals -> totals.dozes.stream()).toList());
  }
}
