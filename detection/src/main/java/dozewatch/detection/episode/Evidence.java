package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;

import dozewatch.detection.Floats;
import dozewatch.detection.eyes.EyeState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Weighs the tracker's log odds over time. Open eyes also need a sign, a blink or a falling edge,
 * because a sleeper's EEG can look like anyone's.
 */
final class Evidence {
  /** Odds that fall this far short of an alarm add nothing to the suspicion. */
  private static final float SUSPECT_WITHIN = 2;

  /** In log odds times seconds. */
  private static final float SUSPICION_TO_ALARM = 10;

  /** A clear rising edge makes up this much of an alarm's odds, for so many hops. */
  private static final float EDGE_VOUCHES = 1.5f;

  static final int EDGE_LASTS = 35;

  /** The log odds of a rising edge that is wholly clear. */
  static final float CLEAR_EDGE = 3;

  /**
   * So does a start or a loss of signal, until the eyes give a sign. Nobody saw them close, and it
   * comes too seldom to add many false dozes.
   */
  private static final float START_VOUCHES = 2.4f;

  private static final int START_LASTS = 200;

  /** Below this the eyes look open. */
  static final float OPEN = -1.5f;

  private static final float SURELY_OPEN = -3.5f;

  /** The driver is called awake from below the first of these until above the second. */
  private static final float AWAKE = -3;

  private static final float STILL_AWAKE = -1;

  /** A sign finds the eyes open for this many hops after it. It keeps them so for longer. */
  private static final int SIGN_FINDS = 50;

  /** After a start or a gap, the tracker needs this many hops before it can find the eyes open. */
  private static final int SETTLES = 15;

  /** A doze of 3 s ends at the first sight of open eyes; one of 13 s or more needs this long. */
  private static final int LONGEST_PROOF = 25;

  private final Signs signs = new Signs();
  private float suspicion;
  private int settledHops;
  private int wasOpenHops;

  void add(EyeState seen, Scores scores, float alarmOdds) {
    float excess = (seen.shut() - alarmOdds + SUSPECT_WITHIN) / HOPS_PER_SECOND;
    suspicion = seen.shut() < OPEN ? 0 : Math.max(0, suspicion + excess);
    signs.add(seen.blinked(), scores);
    settledHops = Math.min(settledHops + 1, START_LASTS);
    wasOpenHops = seen.wasShut() < OPEN ? Math.min(wasOpenHops + 1, LONGEST_PROOF) : 0;
  }

  /** Sure at once, nearly sure after a rising edge or a start, or fairly sure for long. */
  boolean showsShut(EyeState seen, @Nullable Edge rise, float alarmOdds) {
    float vouched = rise == null ? 0 : EDGE_VOUCHES * Floats.clamp(rise.odds() / CLEAR_EDGE, 0, 1);
    if (settledHops < START_LASTS && signs.anyAge() == Signs.LONG_AGO) {
      vouched = START_VOUCHES;
    }
    return seen.shut() + vouched > alarmOdds || (suspicion > SUSPICION_TO_ALARM && seen.shut() > 0);
  }

  boolean showsOpen(EyeState seen) {
    return isFresh(signs.anyAge()) && seen.shut() < AWAKE;
  }

  boolean keepsOpen(EyeState seen) {
    return signs.anyAge() < Signs.LONG_AGO && seen.shut() < STILL_AWAKE;
  }

  /** Short dozes follow each other closely; a long one has twitches that pass for an opening. */
  boolean showsOpened(EyeState seen, long dozeHops) {
    long proof = Math.min(LONGEST_PROOF, Math.max(1, (dozeHops - 3 * HOPS_PER_SECOND) / 4));
    return (isFresh(signs.anyAge()) && seen.wasShut() < SURELY_OPEN)
        || (isFresh(signs.clearAge()) && wasOpenHops >= proof);
  }

  /** In a doze, doubt counts as shut: the tracker is never less sure than when the alpha fades. */
  boolean keepsShut(EyeState seen) {
    return seen.shut() > (signs.clearAge() < SIGN_FINDS ? 0 : SURELY_OPEN);
  }

  private boolean isFresh(int signAge) {
    return settledHops >= SETTLES && signAge < SIGN_FINDS;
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
