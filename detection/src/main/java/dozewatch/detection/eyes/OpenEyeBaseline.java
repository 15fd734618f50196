package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What some levels are like while this driver's eyes are open. The second before a blink counts
 * most, since only open eyes can blink. It never asks the tracker, which would let one mistake
 * teach the next.
 */
final class OpenEyeBaseline {
  private static final float BLINK_WEIGHT = 20;
  private static final float LIKELY_WEIGHT = 0.25f;
  private static final float UNLIKELY_WEIGHT = 0.02f;
  private static final float MAX_WEIGHT = 400;
  private static final int LAST_SECOND_HOPS = 8;

  /**
   * Once past its first seconds, it takes only this much of an upward leap: artefacts make them.
   */
  private static final float MAX_SURPRISE = 0.35f;

  private static final float YOUNG_WEIGHT = 5;

  private final float[] lastSecond;
  private final float[] usual;
  private final float[] spread;
  private float weight;
  private float unspent;

  OpenEyeBaseline(int levels) {
    lastSecond = new float[levels];
    usual = new float[levels];
    spread = new float[levels];
  }

  void add(float[] levels, boolean blinked, boolean likelyOpen) {
    Floats.moveTowards(lastSecond, levels, weight == 0 ? 1 : 1f / LAST_SECOND_HOPS);
    // A flurry of pulses is one example, and more likely an artefact than blinks.
    unspent = Math.min(unspent + 1, BLINK_WEIGHT);
    float gained = blinked ? unspent : likelyOpen ? LIKELY_WEIGHT : UNLIKELY_WEIGHT;
    unspent = blinked ? 0 : unspent;
    float reach = weight < YOUNG_WEIGHT ? Float.POSITIVE_INFINITY : MAX_SURPRISE;
    weight = Math.min(weight + gained, MAX_WEIGHT);
    for (int i = 0; i < usual.length; i++) {
      usual[i] += Floats.clamp(lastSecond[i] - usual[i], -2 * reach, reach) * gained / weight;
      spread[i] += (Math.min(Math.abs(lastSecond[i] - usual[i]), 1) - spread[i]) * gained / weight;
    }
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

  void writeTo(DataOutput out) throws IOException {
    Floats.write(out, lastSecond);
    Floats.write(out, usual);
    Floats.write(out, spread);
    out.writeFloat(weight);
    out.writeFloat(unspent);
  }

  void readFrom(DataInput in) throws IOException {
    Floats.readInto(in, lastSecond);
    Floats.readInto(in, usual);
    Floats.readInto(in, spread);
    weight = in.readFloat();
    unspent = in.readFloat();
  }
}
