package dozewatch.detection.signal;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Strip.Sequel;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Puts one session's chunks in order and turns them into windows. */
public final class SessionWindows {
  /** A missing chunk is given up when this much later signal has arrived. */
  public static final double REORDER_WAIT_S = 1.0;

  private static final double MAX_REPEAT_S = 30;

  /** What {@link #writeTo} writes. The job's state around it shares this number. */
  public static final int FORMAT = 4;

  /** How a chunk stood to those before it. */
  public enum Arrival {
    IN_ORDER,
    EARLY,
    /** Wholly or partly seen before, or too late for a gap that was given up. */
    DUPLICATE,
    /** New samples for a session that has ended. */
    AFTER_END
  }

  private final Session session;
  private final SlidingWindows windows;
  private final List<Chunk> early = new ArrayList<>(0);
  private Consumer<Chunk> ordered = chunk -> {};
  private long nextSample;
  private boolean ended;
  private int gaps;

  public SessionWindows(Session session) {
    this.session = session;
    windows = new SlidingWindows(session);
  }

  public Session session() {
    return session;
  }

  /** Also hands on each chunk after its strips, in order and once, up to a last one. Not stored. */
  public void copyOrderedTo(Consumer<Chunk> listener) {
    ordered = listener;
  }

  public boolean hasEnded() {
    return ended;
  }

  public long nextSample() {
    return nextSample;
  }

  /**
   * Whether a chunk of the same name carries these samples on, whatever start it states. One that
   * goes back to sample 0, or further than a repeat would, is of a new drive.
   */
  public boolean isContinuedBy(Chunk chunk) {
    return chunk.session().startingAt(session.startMs()).equals(session)
        && (chunk.firstSample() > 0 || nextSample == 0)
        && chunk.endSample() >= nextSample - MAX_REPEAT_S * session.rateHz()
        && !(ended && chunk.endSample() > nextSample);
  }

  /** Gaps so far, bridged or not. */
  public int gaps() {
    return gaps;
  }

  public Arrival accept(Chunk chunk, Consumer<Strip> out) {
    if (ended) {
      return chunk.endSample() > nextSample ? Arrival.AFTER_END : Arrival.DUPLICATE;
    }
    if (!early.isEmpty() && early.stream().anyMatch(held -> covers(held, chunk))) {
      return Arrival.DUPLICATE;
    }
    Arrival arrival;
    if (chunk.firstSample() > nextSample) {
      arrival = Arrival.EARLY;
      early.add(chunk);
      early.sort(Comparator.comparingLong(Chunk::firstSample));
    } else {
      arrival = chunk.firstSample() == nextSample ? Arrival.IN_ORDER : Arrival.DUPLICATE;
      take(chunk, out);
    }
    while (!early.isEmpty() && (early.get(0).firstSample() <= nextSample || hasWaitedEnough())) {
      take(early.remove(0), out);
    }
    return arrival;
  }

  /** Gives up on the chunks that are still missing. */
  public void stopWaiting(Consumer<Strip> out) {
    while (!early.isEmpty()) {
      take(early.remove(0), out);
    }
  }

  /** Says that nothing is arriving. Samples that were only held up can still follow on. */
  public void reportSilence(Consumer<Strip> out) {
    while (!early.isEmpty() && !isStray(early.get(0))) {
      take(early.remove(0), out);
    }
    if (nextSample == 0 && !early.isEmpty()) {
      // The session may be one that came back, whose time must not run back to its start.
      windows.report(Sequel.SILENCE, early.get(0).firstSample() / session.rateHz(), out);
    } else if (!ended) {
      windows.report(Sequel.SILENCE, out);
    }
  }

  /** Ends a session whose last chunk never came. */
  public void abandon(Consumer<Strip> out) {
    stopWaiting(out);
    if (!ended) {
      ended = true;
      windows.stop(Sequel.ABANDONED, out);
      ordered.accept(Chunk.empty(session, nextSample, true));
    }
  }

  /** Alone and far ahead. Following a wrong index would drop all that the driver sends next. */
  private boolean isStray(Chunk chunk) {
    return early.size() == 1
        && !chunk.last()
        && chunk.firstSample() - nextSample > Conditioner.MAX_BRIDGED_GAP_S * session.rateHz();
  }

  private static boolean covers(Chunk held, Chunk chunk) {
    return held.firstSample() <= chunk.firstSample()
        && held.endSample() >= chunk.endSample()
        && (held.last() || !chunk.last());
  }

  /**
   * Counts samples held and not how far ahead they are, so that one chunk with a wild index cannot
   * make the session skip everything before it.
   */
  private boolean hasWaitedEnough() {
    long held = early.stream().mapToLong(chunk -> Math.max(1, chunk.length())).sum();
    return early.size() > 1 && held > REORDER_WAIT_S * session.rateHz();
  }

  private void take(Chunk chunk, Consumer<Strip> out) {
    if (ended || chunk.endSample() < nextSample) {
      return;
    }
    gaps += chunk.firstSample() > nextSample && nextSample > 0 ? 1 : 0;
    Chunk unseen = chunk.from(nextSample);
    windows.add(unseen, out);
    nextSample = unseen.endSample();
    if (chunk.last()) {
      ended = true;
      windows.stop(Sequel.END, out);
    }
    ordered.accept(unseen);
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    store(Stored.to(out));
  }

  public static SessionWindows read(DataInput in, int format) throws IOException {
    var restored = new SessionWindows(Session.readFrom(in));
    restored.store(Stored.from(in, format));
    return restored;
  }

  private void store(Stored stored) {
    windows.conditioner.store(stored);
    nextSample = stored.of(nextSample);
    ended = stored.of(ended);
    gaps = stored.of(gaps);
    stored.all(early, Chunk::writeTo, Chunk::readFrom);
    if (stored.has(2)) {
      windows.cab.store(stored);
    }
    if (stored.has(4)) {
      storeMending(stored);
    }
  }

  public void storeMending(Stored stored) {
    windows.conditioner.storeMending(stored);
  }
}
