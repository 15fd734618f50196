package dozewatch.detection.episode;

import static dozewatch.detection.episode.Doze.NEVER;
import static dozewatch.detection.eyes.EyeState.HINDSIGHT_HOPS;
import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;
import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.Task;

/**
 * The latest run of alpha, in hops, with which a doze's alpha epoch can start. Either the alpha
 * model or the tracker must see it clearly. Only the tracker says how long an epoch goes on, since
 * it knows this driver's alpha with open eyes.
 */
final class AlphaRun {
  /** How many hops ago the model scored the moment that the tracker's hindsight speaks of. */
  private static final int SCORED_AGO = HINDSIGHT_HOPS - Task.ALPHA.lagHops();

  private long from = NEVER;
  private long to = NEVER;

  /** A bit for each recent hop, the newest lowest: whether the model's score was clear. */
  private int clearBits;

  private int runHops;

  /** For alpha in the latest hop of hindsight. What the tracker says of open eyes means nothing. */
  float evidence(EyeState seen) {
    if (to == NEVER) {
      // A tracker that took a doze over never saw its alpha, which is gone until it shows again.
      return -Doze.UNSUMMED_ODDS_PER_HOP;
    }
    float odds = seen.alpha() - Policy.ALPHA_GOES_ON_ODDS;
    return (seen.wasShut() > Policy.OPEN_ODDS ? odds : -Math.abs(odds)) / HOPS_PER_SECOND;
  }

  void add(long hop, float score, EyeState seen) {
    clearBits = (clearBits << 1) | (score > Policy.CLEAR_ALPHA_SCORE ? 1 : 0);
    boolean shows = ((clearBits >> SCORED_AGO) & 1) == 1 || seen.alpha() > Policy.CLEAR_ALPHA_ODDS;
    runHops = shows && seen.wasShut() > Policy.OPEN_ODDS ? runHops + 1 : 0;
    if (runHops >= hopsIn(Policy.SHORTEST_ALPHA_S)) {
      to = hop - HINDSIGHT_HOPS;
      from = to - runHops + 1;
    }
  }

  void forget() {
    from = NEVER;
    to = NEVER;
  }

  long from() {
    return from;
  }

  long to() {
    return to;
  }

  void store(Stored stored) {
    from = stored.of(from);
    to = stored.of(to);
    if (stored.has(4)) {
      clearBits = stored.of(clearBits);
    } else {
      // The last hop of clear scores, which need not be recent.
      stored.skip(Long.BYTES);
    }
    runHops = stored.of(runHops);
  }
}
