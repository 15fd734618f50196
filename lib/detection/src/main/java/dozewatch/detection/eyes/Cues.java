package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Strip;

/**
 * Turns each hop of a session into the tracker's inputs. {@link Cue} names them. Training takes
 * them from here too.
 */
public final class Cues {
  private static final int LIKELY_OPEN_HOPS = Strip.hopsIn(Policy.LIKELY_OPEN_S);
  private static final int YOUNG_HOPS = Strip.hopsIn(Policy.YOUNG_S);

  private final Blinks blinks = new Blinks();
  private final EegCues eeg = new EegCues();
  private final VeogCues veog = new VeogCues();
  private final RiseCues rise = new RiseCues();
  private int likelyOpenHops = LIKELY_OPEN_HOPS;
  private int hops;
  private long lastHop;
  private boolean blinked;

  /** {@code signal} must have seen the hop. */
  public float[] next(Hop hop, HopScores scores, SignalWatch signal) {
    EdgeScore rising = scores.rising();
    EdgeScore falling = scores.falling();
    boolean veogClean = signal.veog().isClean();
    blinked = veogClean && blinks.add(hop);
    if (blinked || falling.score() > 0.5f) {
      likelyOpenHops = LIKELY_OPEN_HOPS;
    } else {
      likelyOpenHops = rising.score() > 0.5f ? 0 : Math.max(0, likelyOpenHops - 1);
    }
    boolean likelyOpen = likelyOpenHops > 0;
    boolean moved = blinked || Math.max(rising.score(), falling.score()) > Policy.MOVED_SCORE;
    boolean hadEdge = Math.max(rising.score(), falling.score()) > 0.5f;

    var cues = new CueList();
    var eegSigns = new OpenEyeSigns(signal.eeg().isClean(), blinked, moved, hadEdge, likelyOpen);
    eeg.describe(hop.eeg(), scores.alpha(), eegSigns, cues);
    cues.endPart(signal.eeg().isTrusted());

    var veogSigns = new OpenEyeSigns(veogClean, blinked, moved, hadEdge, likelyOpen);
    veog.describe(hop, rising, falling, blinks, veogSigns, cues);
    cues.endPart(signal.veog().isTrusted());
    blinks.describe(cues);
    cues.add(Cue.EEG_FAULTY_SHARE, 2 * signal.eeg().faultyShare());
    cues.add(Cue.VEOG_FAULTY_SHARE, 2 * signal.veog().faultyShare());
    cues.add(Cue.SESSION_YOUTH, 1 - (float) Math.sqrt((double) hops / YOUNG_HOPS));
    cues.add(
        Cue.GAP_LENGTH,
        hops == 0 ? 0 : Floats.log(1 + Strip.seconds(hop.number() - lastHop - 1)) * 2);
    cues.endPart(true);

    rise.describe(hop, rising, blinks, veogClean, cues);
    cues.endPart(signal.veog().isTrusted());
    hops = Math.min(hops + 1, YOUNG_HOPS);
    lastHop = hop.number();
    return cues.values();
  }

  /** Whether the latest hop saw a blink. */
  boolean blinked() {
    return blinked;
  }

  public void store(Stored stored) {
    blinks.store(stored);
    eeg.store(stored);
    veog.store(stored);
    likelyOpenHops = stored.of(likelyOpenHops);
    hops = stored.of(hops);
    lastHop = stored.of(lastHop);
    if (stored.has(4)) {
      rise.store(stored);
    }
  }
}
