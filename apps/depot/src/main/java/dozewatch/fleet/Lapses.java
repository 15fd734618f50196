package dozewatch.fleet;

import com.fasterxml.jackson.annotation.JsonFormat;
import dozewatch.fleet.FleetView.Dispatcher;
import dozewatch.fleet.Subject.Shown;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The one alarm for all live drivers who have been unwatched for longer than a tunnel takes. It can
 * be paused, and stays until each is watched again, or their drive has ended or is closed.
 */
final class Lapses {
  private static final long PAUSE_MS = 300_000;
  private static final int SHOWN = 20;

  /**
   * @param soundsFromMs lies ahead while it is paused
   */
  record Lapse(
      @JsonFormat(shape = JsonFormat.Shape.STRING) long id,
      Driver.Row driver,
      long sinceMs,
      long soundsFromMs) {}

  /**
   * @param sinceMs of the longest
   * @param atMs when this was so, so that a pause covers nobody whom the dispatcher did not see
   */
  record Alarm(int count, long sounding, long sinceMs, long atMs, List<Lapse> first) {}

  private final Silences silences;
  private final long graceMs;

  Lapses(Silences silences, Duration grace) {
    this.silences = silences;
    graceMs = grace.toMillis();
  }

  Alarm alarm(List<Shown> rows, long nowMs) {
    List<Lapse> all =
        among(rows, nowMs)
            .sorted(
                Comparator.comparing((Lapse lapse) -> lapse.soundsFromMs > nowMs)
                    .thenComparing(lapse -> !lapse.driver.red())
                    .thenComparingLong(Lapse::sinceMs))
            .toList();
    return new Alarm(
        all.size(),
        all.stream().filter(lapse -> lapse.soundsFromMs <= nowMs).count(),
        all.stream().mapToLong(Lapse::sinceMs).min().orElse(nowMs),
        nowMs,
        all.stream().limit(SHOWN).toList());
  }

  /** Of all that sounded at {@code seenMs}. */
  List<Acknowledgement> pause(List<Shown> rows, long seenMs, Dispatcher by, long nowMs) {
    return among(rows, nowMs)
        .filter(lapse -> lapse.soundsFromMs <= seenMs)
        .map(lapse -> by.acknowledges(pauseId(lapse.driver), lapse.driver.key(), 0, nowMs))
        .toList();
  }

  /** Nothing, if that driver is watched again by now. */
  List<Acknowledgement> close(List<Shown> rows, long id, Dispatcher by, long nowMs) {
    return among(rows, nowMs)
        .filter(lapse -> lapse.id == id)
        .map(lapse -> by.acknowledges(id, lapse.driver.key(), 0, nowMs))
        .toList();
  }

  private Stream<Lapse> among(List<Shown> rows, long nowMs) {
    return rows.stream()
        .filter(shown -> !shown.row().replay() && shown.row().unwatched())
        .filter(shown -> nowMs - shown.driver().watch().sinceMs() >= graceMs)
        .map(this::lapse);
  }

  private Lapse lapse(Shown shown) {
    Watch watch = shown.driver().watch();
    long dueMs = Math.max(watch.sinceMs() + graceMs, shown.row().lost() ? watch.heardMs() : 0);
    Acknowledgement pause = silences.of(pauseId(shown.row()));
    return new Lapse(
        shown.driver().id,
        shown.row(),
        watch.sinceMs(),
        pause != null && pause.lastMs() >= dueMs ? pause.lastMs() + PAUSE_MS : dueMs);
  }

  /** By name, so that a pause outlasts a restart of the recorder. */
  private static long pauseId(Driver.Row row) {
    return SessionKey.hash("unwatched:" + row.key().subject());
  }
}
