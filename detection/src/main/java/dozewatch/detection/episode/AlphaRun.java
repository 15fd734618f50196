package dozewatch.detection.episode;

import static dozewatch.detection.episode.Doze.NEVER;
import static dozewatch.detection.eyes.EyeState.HINDSIGHT_HOPS;
import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.Task;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The latest run of alpha, in hops. The alpha model must see it start; the tracker may say that it
 * goes on, since it knows how this driver's alpha waxes and wanes.
 */
final class AlphaRun {
  /** How many hops ago the model scored the moment that the tracker's hindsight speaks of. */
  private static final int SCORED_AGO = HINDSIGHT_HOPS - Task.ALPHA.lagHops();

  private long from = NEVER;
  private long to = NEVER;
  private int clearHops;

  /** A bit for each recent hop, the newest lowest: whether it lay in a run of clear scores. */
  private int clearBits;

  /**
   * @param hadAlpha in an open doze, whose alpha the tracker alone may then take up again
   */
  void add(long hop, float score, EyeState seen, boolean hadAlpha) {
    long then = hop - HINDSIGHT_HOPS;
    int enough = hopsIn(Policy.CLEAR_ALPHA_S);
    clearHops = score > Policy.CLEAR_ALPHA_SCORE ? Math.min(clearHops + 1, enough) : 0;
    clearBits = (clearBits << 1) | (clearHops == enough ? (1 << enough) - 1 : 0);
    boolean running = to != NEVER && to == then - 1;
    boolean modelSees = ((clearBits >> SCORED_AGO) & 1) == 1;
    boolean trackerSees =
        seen.alpha() > Policy.ALPHA_GOES_ON_ODDS && (running || (hadAlpha && isKnown()));
    if ((modelSees || trackerSees) && seen.wasShut() > Policy.OPEN_ODDS) {
      from = running ? from : then;
      to = then;
    }
  }

  boolean isSurelyGone(EyeState seen) {
    return seen.alpha() < Policy.ALPHA_GONE_ODDS || !isKnown();
  }

  void forget() {
    from = NEVER;
    to = NEVER;
  }

  /** A tracker that took a doze over never saw its alpha, so the model decides. */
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
    out.writeInt(clearBits);
    out.writeInt(clearHops);
  }

  void readFrom(DataInput in, int format) throws IOException {
    from = in.readLong();
    to = in.readLong();
    if (format >= 4) {
      clearBits = in.readInt();
    } else {
      // The last hop of clear scores, which need not be recent.
      in.readLong();
    }
    clearHops = in.readInt();
  }
}
