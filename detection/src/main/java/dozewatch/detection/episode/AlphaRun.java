package dozewatch.detection.episode;

import static dozewatch.detection.episode.Doze.NEVER;
import static dozewatch.detection.eyes.EyeState.HINDSIGHT_HOPS;

import dozewatch.detection.eyes.EyeState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The latest run of alpha, in hops. The alpha model must see it start; the tracker says how long it
 * goes on, since it knows how this driver's alpha waxes and wanes.
 */
final class AlphaRun {
  /** The model sees alpha when it scores this high for so many hops; noise does for one or two. */
  private static final float CLEAR_SCORE = 0.8f;

  private static final int CLEAR_HOPS = 5;

  private long from = NEVER;
  private long to = NEVER;
  private long lastScored = NEVER;
  private int clearHops;

  /**
   * @param hadAlpha in an open doze, whose alpha the tracker alone may then take up again
   */
  void add(long hop, float score, EyeState seen, boolean hadAlpha) {
    long then = hop - HINDSIGHT_HOPS;
    clearHops = score > CLEAR_SCORE ? Math.min(clearHops + 1, CLEAR_HOPS) : 0;
    lastScored = clearHops == CLEAR_HOPS ? hop : lastScored;
    boolean running = to != NEVER && to == then - 1;
    boolean mayStart = (hadAlpha && isKnown()) || lastScored > then;
    if (seen.alpha() > 0 && seen.wasShut() > Evidence.OPEN && (running || mayStart)) {
      from = running ? from : then;
      to = then;
    }
  }

  boolean isSurelyGone(EyeState seen) {
    return seen.alpha() < Tuning.ALPHA_GONE || !isKnown();
  }

  /** A tracker that took a doze over from format 1 never saw its alpha, so the model decides. */
  private boolean isKnown() {
    return to != NEVER;
  }

  long from() {
    return from;
  }

  long to() {
    return to;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeLong(from);
    out.writeLong(to);
    out.writeLong(lastScored);
    out.writeInt(clearHops);
  }

  void readFrom(DataInput in) throws IOException {
    from = in.readLong();
    to = in.readLong();
    lastScored = in.readLong();
    clearHops = in.readInt();
  }
}
