package dozewatch.replay;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.StatusRecord;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How much of a replay may wait in front of live samples: what the job has lately worked off in
 * {@link #TARGET_MS}. By Little's law the queue is then that long, whatever the job's speed.
 */
final class SendWindow {
  static final long TARGET_MS = 400;

  /** In driver-seconds. Always allowed, so that the window can open. */
  static final double FLOOR_S = 30;

  /** A status comes at each whole second, once the resampler has seen this much beyond it. */
  private static final double LOOK_AHEAD_S = 0.2;

  /** After a start or a gap, no status is certain for this long. */
  private static final double WARM_UP_S = 3;

  private static final class Progress {
    long nextSample;
    double stretchFromS;
    double reportedS = -1;

    /** The job does not answer for it, so nothing waits on it. */
    boolean writtenOff;
  }

  private record Sent(Progress session, double dueStatusS, double seconds) {
    boolean isDone() {
      return session.writtenOff || session.reportedS >= dueStatusS;
    }
  }

  private record Done(long atMs, double seconds) {}

  private final Map<List<Object>, Progress> sessions = new HashMap<>();
  private final Deque<Sent> waiting = new ArrayDeque<>();
  private final Deque<Done> lately = new ArrayDeque<>();
  private double waitingS;
  private double latelyS;

  void sent(Chunk chunk) {
    Session session = chunk.session();
    Progress progress =
        sessions.computeIfAbsent(
            List.of(session.subject(), session.name(), session.startMs()), key -> new Progress());
    if (chunk.firstSample() != progress.nextSample) {
      progress.stretchFromS = chunk.firstSample() / session.rateHz();
    }
    progress.nextSample = chunk.endSample();
    double dueS = Math.floor(chunk.endSample() / session.rateHz() - LOOK_AHEAD_S);
    if (!progress.writtenOff && dueS >= progress.stretchFromS + WARM_UP_S) {
      double seconds = chunk.length() / session.rateHz();
      waiting.add(new Sent(progress, dueS, seconds));
      waitingS += seconds;
    }
  }

  /** Returns whether the status is of one of our sessions. */
  boolean reported(StatusRecord status) {
    Progress progress =
        sessions.get(
            List.<Object>of(
                status.getSubject(), status.getSession(), status.getSessionStart().toEpochMilli()));
    if (progress == null) {
      return false;
    }
    progress.reportedS = status.getState() == DriverState.ENDED ? Double.MAX_VALUE : status.getAt();
    progress.writtenOff = false;
    return true;
  }

  /** Chunks count as done in the order sent, so the job's slowest task sets the pace. */
  boolean isOpen(long nowMs) {
    while (!waiting.isEmpty() && waiting.element().isDone()) {
      double seconds = waiting.remove().seconds;
      waitingS -= seconds;
      lately.add(new Done(nowMs, seconds));
      latelyS += seconds;
    }
    while (!lately.isEmpty() && nowMs - lately.element().atMs > TARGET_MS) {
      latelyS -= lately.remove().seconds;
    }
    return waitingS < FLOOR_S + latelyS;
  }

  /** Stops waiting for the sessions that are behind, until the job reports them again. */
  void writeOff() {
    waiting.stream().filter(sent -> !sent.isDone()).forEach(sent -> sent.session.writtenOff = true);
    waiting.clear();
    waitingS = 0;
  }
}
