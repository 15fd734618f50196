package dozewatch.fleet;

import dozewatch.fleet.Driver.Row;
import dozewatch.fleet.FleetView.Job;
import dozewatch.fleet.Subject.Shown;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Every driver's row, and what the rows together say of the job. */
final class Roster {
  private static final long RESORT_MS = 200;
  private static final long ACTIVE_MS = 20_000;
  private static final long DOUBTED_FOR_S = 3600;
  private static final long LONG_AGO = Long.MIN_VALUE / 2;

  /** One vehicle in twenty may be catching up by itself. */
  private static final int LAGGING_ONE_IN = 20;

  private final Silences silences;
  private final Map<String, Subject> subjects = new HashMap<>();
  private long statusMs = LONG_AGO;
  private List<Shown> sorted = List.of();
  private long sortedAtMs = LONG_AGO;

  Roster(Silences silences) {
    this.silences = silences;
  }

  Subject subject(String name) {
    return subjects.computeIfAbsent(name, unused -> new Subject(silences));
  }

  Driver driver(SessionKey key, long atMs) {
    return subject(key.subject()).session(key, atMs);
  }

  Optional<Driver> find(SessionKey key) {
    return Optional.ofNullable(subjects.get(key.subject())).flatMap(subject -> subject.find(key));
  }

  SessionKey carrierOf(SessionKey key, long nowMs) {
    Subject subject = subjects.get(key.subject());
    return subject == null ? key : subject.carrierOf(key, nowMs);
  }

  void accept(StatusRecord status, boolean isLost, long atMs) {
    statusMs = Math.max(statusMs, atMs);
    subject(status.getSubject()).accept(SessionKey.of(status), status, isLost, atMs);
  }

  void forgetOld(long nowMs) {
    subjects.values().removeIf(subject -> subject.forgetOld(nowMs));
  }

  void forgetUntil(ToLongFunction<String> untilMs) {
    subjects
        .entrySet()
        .removeIf(named -> named.getValue().forgetUntil(untilMs.applyAsLong(named.getKey())));
    resort();
  }

  /** The most urgent first, as of a moment ago. */
  List<Shown> rows(long nowMs) {
    if (Math.abs(nowMs - sortedAtMs) >= RESORT_MS) {
      List<Shown> rows = new ArrayList<>();
      subjects.values().forEach(subject -> subject.addRows(rows, nowMs));
      rows.sort(Comparator.comparing(Shown::row, Row.BY_URGENCY));
      sorted = rows;
      sortedAtMs = nowMs;
    }
    return sorted;
  }

  /** For a change that must show at once. */
  void resort() {
    sortedAtMs = LONG_AGO;
  }

  /** Whether the job may be missing somebody who sends. */
  boolean isInDoubt(long nowMs) {
    return nowMs - statusMs > 3000
        || rows(nowMs).stream()
            .map(shown -> shown.row().staleS())
            .anyMatch(staleS -> staleS != null && staleS < DOUBTED_FOR_S);
  }

  Job job(long nowMs) {
    List<Shown> rows = rows(nowMs);
    if (nowMs - statusMs > 5000
        && rows.stream().anyMatch(shown -> shown.driver().missesJob(nowMs - statusMs))) {
      return Job.DEAD;
    }
    List<Row> active =
        rows.stream()
            .filter(shown -> nowMs - shown.driver().heardMs() < ACTIVE_MS)
            .map(Shown::row)
            .filter(row -> !row.replay() && row.state() != DriverState.ENDED)
            .toList();
    long behind = active.stream().filter(row -> row.staleS() != null).count();
    return behind > 0 && behind * LAGGING_ONE_IN >= active.size() ? Job.LAGGING : Job.RUNNING;
  }
}
