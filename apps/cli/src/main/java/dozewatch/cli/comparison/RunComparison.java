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
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Two runs over the same drives, driver by driver. */
public record RunComparison(NavigableMap<String, Totals> drivers) {
  /** Beyond this, the two were not given the same samples. */
  private static final double SAME_HOURS = 2.0 / 3600;

  private static final Comparator<SessionKey> ORDER =
      Comparator.comparing(SessionKey::subject)
          .thenComparing(SessionKey::session)
          .thenComparing(SessionKey::startMs);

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
    Set<SessionKey> repeated = repeatedNames(before, after);
    Map<SessionKey, Scored> olds = byIdentity(before, repeated);
    Map<SessionKey, Scored> news = byIdentity(after, repeated);
    Set<SessionKey> keys = new TreeSet<>(ORDER);
    keys.addAll(olds.keySet());
    keys.addAll(news.keySet());
    NavigableMap<String, Totals> drivers = new TreeMap<>();
    for (SessionKey key : keys) {
      Scored old = olds.get(key);
      Scored now = news.get(key);
      String name = key.subject() + "/" + key.session();
      if (old == null || now == null) {
        Run only = old == null ? after : before;
        warnings.accept("%s is only in %s, and is not compared.".formatted(name, only.label()));
        continue;
      }
      if (Math.abs(old.row().hours() - now.row().hours()) > SAME_HOURS) {
        warnings.accept(
            "%s lasts %.3f hours in one run and %.3f in the other."
                .formatted(name, old.row().hours(), now.row().hours()));
      }
      var totals = new Totals(now.row().hours(), Difference.between(old.dozes(), now.dozes()));
      drivers.merge(key.subject(), totals, Totals::plus);
    }
    require(
        !drivers.isEmpty(),
        "%s and %s have no session in common.".formatted(before.label(), after.label()));
    return new RunComparison(drivers);
  }

  private static Set<SessionKey> repeatedNames(Run... runs) {
    Set<SessionKey> repeated = new HashSet<>();
    for (Run run : runs) {
      Set<SessionKey> seen = new HashSet<>();
      run.sessions().keySet().stream()
          .map(RunComparison::undated)
          .filter(key -> !seen.add(key))
          .forEach(repeated::add);
    }
    return repeated;
  }

  /** The start counts only where the names do not tell: a copied file may have another. */
  private static Map<SessionKey, Scored> byIdentity(Run run, Set<SessionKey> repeated) {
    Map<SessionKey, Scored> sessions = new HashMap<>();
    run.sessions()
        .forEach(
            (key, scored) ->
                sessions.put(repeated.contains(undated(key)) ? key : undated(key), scored));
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
