package dozewatch.fleet;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.EndReason;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An alert. As a whole doze, it is the last alert with the number and time of the first. */
record AlertEntry(
    long number,
    long atMs,
    @JsonFormat(shape = JsonFormat.Shape.STRING) long dozeId,
    SessionKey key,
    AlertKind kind,
    @Nullable EndReason reason,
    double atS,
    boolean replay,
    @Nullable Acknowledgement acknowledged,
    boolean unanswered,
    @JsonUnwrapped Course course) {
  static final Comparator<AlertEntry> NEWEST_FIRST =
      Comparator.comparingLong(AlertEntry::atMs).thenComparingLong(AlertEntry::number).reversed();

  /**
   * How a doze has gone so far.
   *
   * @param beganMs when the eyes shut, by our clock
   * @param lateS by how much its first alert came late
   * @param worsenedS the session second of its last turn for the worse, which sounds again
   * @param worsenedNumber that alert's number
   * @param lastMs when its last alert came
   */
  record Course(
      long beganMs,
      double lateS,
      double sd,
      double shutS,
      boolean slept,
      double worsenedS,
      long worsenedNumber,
      @JsonIgnore long lastMs) {
    Course lasting(double seconds) {
      return new Course(beganMs, lateS, sd, seconds, slept, worsenedS, worsenedNumber, lastMs);
    }
  }

  /** Shut eyes at a session second, and when the news of that came. */
  record Sighting(double atS, long heardMs) {
    static final Sighting NONE = new Sighting(0, Watch.NEVER);
  }

  /**
   * As a whole doze: until when, by our clock, the eyes were seen shut. The end of the doze does
   * not take that back. One that ends in a loss of signal has sounded for the loss.
   *
   * @param byStatus its session's latest
   */
  long seenShutUntilMs(Sighting byStatus) {
    if (reason == EndReason.SIGNAL_LOST) {
      return course.beganMs;
    }
    Sighting last = isOver() ? new Sighting(atS, course.lastMs) : byStatus;
    // A backlog's news is older than its arrival, and no news is younger.
    return Math.min(last.heardMs, course.beganMs + Math.round((last.atS - course.sd) * 1000));
  }

  boolean isOver() {
    return kind == AlertKind.CLEARED;
  }

  /** As a whole doze: whether it has taken a turn for the worse. */
  boolean isSerious() {
    return course.slept || course.worsenedNumber != number || kind == AlertKind.CLOSED_6S;
  }

  AlertEntry with(@Nullable Acknowledgement by, boolean wasUnanswered, Course now) {
    return new AlertEntry(
        number, atMs, dozeId, key, kind, reason, atS, replay, by, wasUnanswered, now);
  }

  /** This doze, once another of its alerts has come. */
  AlertEntry then(AlertEntry alert) {
    Course worst =
        switch (alert.kind) {
          case CLOSED_6S, SLEEP_ONSET, SIGNAL_LOST -> alert.course;
          case EYES_CLOSED, CLOSED_3S, CLEARED, UNKNOWN -> course;
        };
    return new AlertEntry(
        number,
        atMs,
        dozeId,
        key,
        alert.kind,
        alert.reason,
        alert.atS,
        replay,
        null,
        false,
        new Course(
            course.beganMs,
            course.lateS,
            course.sd,
            alert.course.shutS,
            course.slept || alert.course.slept,
            worst.worsenedS,
            worst.worsenedNumber,
            alert.atMs));
  }
}
