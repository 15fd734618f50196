package dozewatch.detection.eyes;

import dozewatch.detection.Stored;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.signal.Hop;

/** Follows one session's eyes: its cues, and the network's memory of them. */
public final class EyeTracker {
  private final Cues cues = new Cues();

  /** A memory means nothing to other weights, and a job may resume with any. */
  private long memoryOwner;

  private float[] memory = {};

  /**
   * @param inDoze told to a network that starts afresh, since it cannot have seen the eyes close
   */
  public EyeState next(
      Hop hop, HopScores scores, SignalWatch signal, Tracker network, boolean inDoze) {
    boolean afresh = memory.length == 0 || memoryOwner != network.fingerprint();
    if (afresh) {
      memory = network.blankMemory();
      memoryOwner = network.fingerprint();
    }
    float[] out = network.step(cues.next(hop, scores, signal), afresh && inDoze, memory);
    float shutForS = (float) StrictMath.exp(Math.min(out[3], 10));
    return new EyeState(out[0], out[1], out[2], shutForS, cues.blinked());
  }

  /** Whether the job has resumed with another network than the one that saw the past. */
  public boolean isTakenOverBy(Tracker network) {
    return memory.length > 0 && memoryOwner != network.fingerprint();
  }

  public void store(Stored stored) {
    cues.store(stored);
    memoryOwner = stored.of(memoryOwner);
    memory = stored.of(memory);
  }
}
