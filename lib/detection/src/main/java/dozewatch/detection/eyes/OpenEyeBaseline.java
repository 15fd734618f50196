package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Strip;
import java.util.Arrays;

/**
 * What some levels are like while this driver's eyes are open. After a first guess it learns only
 * when a blink vouches for the time before it, so a long closure that nobody noticed teaches
 * nothing. It never asks the tracker, which would let one mistake teach the next.
 */
final class OpenEyeBaseline {
  /** Of the second before a blink, and of any other hop. */
  private static final float BLINK_WEIGHT = 20;

  private static final float HOP_WEIGHT = 0.25f;
  private static final float MAX_WEIGHT = 400;
  private static final int LAST_SECOND_HOPS = 8;

  /** The first guess goes on to this weight, unless the eyes seem to close. */
  private static final float GUESS_WEIGHT = 50;

  /** A stretch of this weight is too long to be vouched for. */
  private static final float SPOILT = HOP_WEIGHT * Strip.hopsIn(Policy.VOUCHED_STRETCH_S);

  /**
   * Once past its first seconds, it takes only this much of an upward leap: artefacts make them.
   */
  private static final float MAX_SURPRISE = 0.35f;

  private static final float YOUNG_WEIGHT = 5;

  private final boolean seesBlinks;
  private final float[] lastSecond;
  private final float[] usual;
  private final float[] spread;
  private float weight;
  private float unspent;

  /** What the stretch since the last blink would add to the two, and its weight. */
  private final float[] usualSteps;

  private final float[] spreadSteps;
  private float stretchWeight;

  /**
   * @param seesBlinks a blink shows in these levels, so the second before it is no better example
   */
  OpenEyeBaseline(int levels, boolean seesBlinks) {
    this.seesBlinks = seesBlinks;
    lastSecond = new float[levels];
    usual = new float[levels];
    spread = new float[levels];
    usualSteps = new float[levels];
    spreadSteps = new float[levels];
  }

  void add(float[] levels, OpenEyeSigns signs) {
    if (signs.hadEdge() || !signs.isClean()) {
      stretchWeight = SPOILT;
    }
    if (!signs.isClean()) {
      return;
    }
    Floats.moveTowards(lastSecond, levels, weight == 0 ? 1 : 1f / LAST_SECOND_HOPS);
    boolean guesses = weight < (signs.likelyOpen() ? GUESS_WEIGHT : YOUNG_WEIGHT);
    if (stretchWeight >= SPOILT && (guesses || signs.blinked())) {
      startStretch();
    }
    // A flurry of pulses is one example, and more likely an artefact than blinks.
    unspent = Math.min(unspent + 1, BLINK_WEIGHT);
    if (stretchWeight < SPOILT) {
      note(signs.blinked() && !seesBlinks ? unspent : HOP_WEIGHT);
    }
    unspent = signs.blinked() ? 0 : unspent;
    if (guesses || signs.blinked()) {
      learn();
    }
  }

  private void note(float gained) {
    float reach = weight < YOUNG_WEIGHT ? Float.POSITIVE_INFINITY : MAX_SURPRISE;
    for (int i = 0; i < usual.length; i++) {
      float surprise = lastSecond[i] - usual[i];
      usualSteps[i] += Floats.clamp(surprise, -2 * reach, reach) * gained;
      spreadSteps[i] += (weight == 0 ? 0 : Math.min(Math.abs(surprise), 1) - spread[i]) * gained;
    }
    stretchWeight += gained;
  }

  private void learn() {
    weight = Math.min(weight + stretchWeight, MAX_WEIGHT);
    for (int i = 0; i < usual.length; i++) {
      usual[i] += usualSteps[i] / weight;
      spread[i] += spreadSteps[i] / weight;
    }
    startStretch();
  }

  private void startStretch() {
    Arrays.fill(usualSteps, 0);
    Arrays.fill(spreadSteps, 0);
    stretchWeight = 0;
  }

  float usual(int level) {
    return usual[level];
  }

  float spread(int level) {
    return spread[level];
  }

  /** From 0, when nothing is known yet, to 1. */
  float firmness() {
    return (float) Math.sqrt(weight / MAX_WEIGHT);
  }

  void store(Stored stored) {
    stored.inPlace(lastSecond);
    stored.inPlace(usual);
    stored.inPlace(spread);
    weight = stored.of(weight);
    unspent = stored.of(unspent);
    if (stored.has(5)) {
      stored.inPlace(usualSteps);
      stored.inPlace(spreadSteps);
      stretchWeight = stored.of(stretchWeight);
    } else {
      stretchWeight = SPOILT;
    }
  }
}
