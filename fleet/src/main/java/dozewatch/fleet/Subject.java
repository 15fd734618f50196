package dozewatch.fleet;

import dozewatch.detection.Session;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One driver's sessions. Each has its row, unless a later one has taken its place. */
final class Subject {
  /** A session that moves this long after another began is running beside it. */
  private static final long TOGETHER_MS = 2500;

  private static final long FORGET_ENDED_MS = 600_000;
  private static final long FORGET_MS = 3_600_000;

  private static final Comparator<Driver> BY_BEGINNING =
      Comparator.comparingLong(Driver::firstMovedMs)
          .thenComparingLong(driver -> driver.key().startMs());

  record Shown(Driver driver, Driver.Row row) {}

  private final Map<SessionKey, Driver> sessions = new HashMap<>(2);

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
                            !driver.hasEnded() && driver.key().session().equals(session.name()))
                    .findFirst())
        .orElseGet(() -> session(key, atMs))
        .sends(session.replay(), atMs);
  }

  void accept(SessionKey key, StatusRecord status, long atMs) {
    Driver driver = session(key, atMs);
    boolean isFirst = !driver.hasStatus();
    driver.accept(status, atMs);
    if (isFirst) {
      sessions
          .values()
          .removeIf(
              other ->
                  !other.hasStatus()
                      && other.dozes().isEmpty()
                      && other.key().session().equals(key.session()));
    }
  }

  /** Returns whether nothing is left. */
  boolean forgetOld(long nowMs) {
    sessions
        .values()
        .removeIf(
            driver -> nowMs - driver.heardMs() > (driver.hasEnded() ? FORGET_ENDED_MS : FORGET_MS));
    return sessions.isEmpty();
  }

  /** Returns whether nothing is left. */
  boolean forgetUntil(long untilMs) {
    sessions.values().removeIf(driver -> driver.heardMs() <= untilMs);
    return sessions.isEmpty();
  }

  /** After a producer restarts, the session that it left behind is hidden. */
  void addRows(List<Shown> rows, long nowMs) {
    List<Shown> live = new ArrayList<>(1);
    for (Driver driver : sessions.values()) {
      Driver.Row row = driver.row(nowMs);
      if (row != null) {
        (row.replay() ? rows : live).add(new Shown(driver, row));
      }
    }
    if (live.size() < 2) {
      rows.addAll(live);
      return;
    }
    List<Shown> current =
        live.stream()
            .filter(own -> live.stream().noneMatch(other -> follows(other.driver, own.driver)))
            .toList();
    boolean isShared = current.stream().filter(own -> !own.driver.hasEnded()).count() > 1;
    for (Shown own : current) {
      rows.add(isShared ? new Shown(own.driver, own.row.sharingName()) : own);
    }
  }

  private static boolean follows(Driver later, Driver earlier) {
    return BY_BEGINNING.compare(later, earlier) > 0
        && earlier.movedMs() <= later.firstMovedMs() + TOGETHER_MS;
  }
}
