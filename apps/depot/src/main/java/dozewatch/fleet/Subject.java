package dozewatch.fleet;

import dozewatch.detection.Session;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One driver's sessions. Each has its row, unless a later one has taken its place. */
final class Subject {
  /** A session that moves this long after another began is running beside it. */
  private static final long TOGETHER_MS = 2500;

  private static final long FORGET_ENDED_MS = 600_000;
  private static final long FORGET_MS = 3_600_000;

  private static final Comparator<Driver> BY_BEGINNING =
      Comparator.comparingLong(Driver::beganMs).thenComparingLong(driver -> driver.key.startMs());

  record Shown(Driver driver, Driver.Row row) {}

  private final Silences silences;
  private final Map<SessionKey, Driver> sessions = new HashMap<>(2);

  /** Who took each session's place. That stands when the heir has been forgotten. */
  private final Map<Driver, Driver> heirs = new HashMap<>(0);

  /** Those that carry on a lost session of their own name, and so replace no other vehicle's. */
  private final Set<Driver> continuations = new HashSet<>(0);

  Subject(Silences silences) {
    this.silences = silences;
  }

  Driver session(SessionKey key, long atMs) {
    return sessions.computeIfAbsent(key, unused -> new Driver(key, atMs));
  }

  Optional<Driver> find(SessionKey key) {
    return Optional.ofNullable(sessions.get(key));
  }

  /** A producer may restate its start on every chunk, so samples go by the session's name. */
  void sends(Session session, long atMs) {
    var key = new SessionKey(session.subject(), session.name(), session.startMs());
    find(key)
        .or(
            () ->
                sessions.values().stream()
                    .filter(
                        driver ->
                            !driver.hasStopped() && driver.key.session().equals(session.name()))
                    .findFirst())
        .orElseGet(() -> session(key, atMs))
        .sends(session.replay(), atMs);
  }

  void accept(SessionKey key, StatusRecord status, boolean isLost, long atMs) {
    Driver driver = session(key, atMs);
    boolean isFirst = !driver.hasStatus();
    driver.accept(status, isLost, atMs);
    if (isFirst) {
      sessions
          .values()
          .removeIf(
              other ->
                  !other.hasStatus()
                      && other.dozes.all().isEmpty()
                      && other.key.session().equals(key.session()));
    }
  }

  /** Time alone never drops a live drive. Returns whether nothing is left. */
  boolean forgetOld(long nowMs) {
    List<Driver> current = handOver(nowMs);
    for (Driver driver : List.copyOf(sessions.values())) {
      boolean isOver = driver.isSettled() || driver.hasStopped();
      if ((driver.isSettled() || !current.contains(driver))
          && nowMs - driver.heardMs() > (isOver ? FORGET_ENDED_MS : FORGET_MS)) {
        sessions.remove(driver.key);
        // If it comes back, it is a new drive.
        silences.forget(driver.id);
      }
    }
    heirs.keySet().retainAll(sessions.values());
    continuations.retainAll(sessions.values());
    return sessions.isEmpty();
  }

  /** Returns whether nothing is left. */
  boolean forgetUntil(long untilMs) {
    sessions.values().removeIf(driver -> driver.heardMs() <= untilMs);
    return sessions.isEmpty();
  }

  /** Where the line of heirs is not known, a driver's only live row carries all their sessions. */
  SessionKey carrierOf(SessionKey key, long nowMs) {
    List<Driver> current = handOver(nowMs);
    Driver driver = sessions.get(key);
    while (driver != null && heirs.containsKey(driver)) {
      driver = heirs.get(driver);
    }
    if (driver != null && (driver.isReplay() || current.contains(driver))) {
      return driver.key;
    }
    return current.size() == 1 ? current.get(0).key : key;
  }

  void addRows(List<Shown> rows, long nowMs) {
    List<Driver> current = handOver(nowMs);
    boolean isShared =
        current.size() > 1 && current.stream().filter(own -> !own.isSettled()).count() > 1;
    for (Driver driver : sessions.values()) {
      if (driver.isReplay() ? driver.hasRow(nowMs) : current.contains(driver)) {
        rows.add(new Shown(driver, driver.row(isShared && !driver.isReplay(), nowMs)));
      }
    }
  }

  /**
   * After a producer restarts, its new session takes the old one's place, with all that is still
   * owed to the driver. Returns the live sessions whose place nobody has taken.
   */
  private List<Driver> handOver(long nowMs) {
    List<Driver> live = new ArrayList<>(sessions.values());
    live.removeIf(driver -> driver.isReplay() || !driver.hasRow(nowMs));
    live.sort(BY_BEGINNING);
    heirs
        .entrySet()
        .removeIf(to -> !to.getValue().hasStatus() || !follows(to.getValue(), to.getKey()));
    for (int i = 0; i < live.size(); i++) {
      takeOver(live.get(i), live.subList(0, i));
      Acknowledgement closure = silences.of(live.get(i).id);
      if (closure != null) {
        live.get(i).close(closure);
      }
    }
    live.removeIf(heirs::containsKey);
    return live;
  }

  private void takeOver(Driver later, List<Driver> before) {
    for (Driver earlier : before) {
      if (earlier.watch().lost() && haveOneName(later, earlier) && mayReplace(later, earlier)) {
        continuations.add(later);
      }
    }
    for (Driver earlier : before) {
      if (mayReplace(later, earlier)
          && (earlier.isSettled()
              || haveOneName(later, earlier)
              || !continuations.contains(later))) {
        heirs.put(earlier, later);
        if (!earlier.isSettled()) {
          later.inherit(earlier);
        }
      }
    }
  }

  private boolean mayReplace(Driver later, Driver earlier) {
    return heirs.getOrDefault(earlier, later).equals(later) && follows(later, earlier);
  }

  private static boolean haveOneName(Driver one, Driver other) {
    return one.key.session().equals(other.key.session());
  }

  private static boolean follows(Driver later, Driver earlier) {
    return BY_BEGINNING.compare(later, earlier) > 0
        && earlier.movedMs() <= later.beganMs() + TOGETHER_MS;
  }
}
