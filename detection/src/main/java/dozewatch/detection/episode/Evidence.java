package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;
import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Weighs the tracker's log odds over time. Open eyes also need a sign, a blink or a falling edge,
 * because a sleeper's EEG can look like anyone's.
 */
final class Evidence {
  private final Signs signs = new Signs();
  private float suspicion;
  private int settledHops;
  private int wasOpenHops;

  void add(EyeState seen, Scores scores, float alarmOdds) {
    float excess = seen.shut() + startBonus() - alarmOdds + Policy.SUSPECT_WITHIN_ODDS;
    suspicion =
        seen.shut() < Policy.OPEN_ODDS ? 0 : Math.max(0, suspicion + excess / HOPS_PER_SECOND);
    signs.add(seen.blinked(), scores);
    settledHops = Math.min(settledHops + 1, hopsIn(Policy.START_LASTS_S));
    boolean wasOpen = seen.wasShut() < Policy.OPEN_ODDS;
    wasOpenHops = wasOpen ? Math.min(wasOpenHops + 1, hopsIn(Policy.LONGEST_PROOF_S)) : 0;
  }

  /** What a recent rising edge, if there is one, adds to the tracker's odds at {@code hop}. */
  static float riseBonus(@Nullable Edge rise, long hop, boolean isDrowsy) {
    if (rise == null) {
      return 0;
    }
    double held =
        (Strip.seconds(hop - rise.hop()) - Policy.HELD_FROM_S)
            / (Policy.HELD_FULLY_S - Policy.HELD_FROM_S);
    float whole =
        Policy.RISE_BONUS_ODDS
            + Policy.HELD_BONUS_ODDS * Floats.clamp((float) held, 0, 1)
            + (isDrowsy ? Policy.DROWSY_BONUS_ODDS : 0);
    return whole * Floats.clamp(rise.odds() / Policy.SURE_RISE_ODDS, 0, 1);
  }

  private float startBonus() {
    boolean unseen = settledHops < hopsIn(Policy.START_LASTS_S) && signs.anyAge() == Signs.LONG_AGO;
    return unseen ? Policy.START_BONUS_ODDS : 0;
  }

  /** Sure at once, nearly sure after a rising edge or a start, or fairly sure for long. */
  boolean showsShut(EyeState seen, float riseBonus, float alarmOdds) {
    return seen.shut() + Math.max(riseBonus, startBonus()) > alarmOdds
        || (suspicion > Policy.SUSPICION_ODDS_S && seen.shut() > 0);
  }

  /** Short dozes follow each other closely; a long one has twitches that pass for an opening. */
  boolean showsOpened(EyeState seen, long dozeHops) {
    double excess = dozeHops - hopsIn(Policy.BRIEF_DOZE_S);
    int proof =
        (int) Math.min(hopsIn(Policy.LONGEST_PROOF_S), Math.max(1, excess * Policy.PROOF_SHARE));
    return (isFresh(signs.anyAge()) && seen.wasShut() < Policy.SURELY_OPEN_ODDS)
        || (isFresh(signs.clearAge()) && wasOpenHops >= proof);
  }

  /** In a doze, doubt counts as shut: the tracker is never less sure than when the alpha fades. */
  boolean keepsShut(EyeState seen) {
    boolean signed = signs.clearAge() < hopsIn(Policy.SIGN_LASTS_S);
    return seen.shut() > (signed ? 0 : Policy.SURELY_OPEN_ODDS);
  }

  private boolean isFresh(int signAge) {
    return settledHops >= hopsIn(Policy.SETTLES_S) && signAge < hopsIn(Policy.SIGN_LASTS_S);
  }

  void onDozeEnd() {
    suspicion = 0;
  }

  /** What was seen before a loss of signal says nothing of the time after it. */
  void forget() {
    suspicion = 0;
    signs.reset(Signs.LONG_AGO);
    settledHops = 0;
    wasOpenHops = 0;
  }

  /** For a monitor whose tracker starts afresh, though the signal had no break. */
  void resume(boolean justOpened) {
    signs.reset(justOpened ? 0 : Signs.LONG_AGO);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeFloat(suspicion);
    signs.writeTo(out);
    out.writeInt(settledHops);
    out.writeInt(wasOpenHops);
  }

  void readFrom(DataInput in) throws IOException {
    suspicion = in.readFloat();
    signs.readFrom(in);
    settledHops = in.readInt();
    wasOpenHops = in.readInt();
  }
}
