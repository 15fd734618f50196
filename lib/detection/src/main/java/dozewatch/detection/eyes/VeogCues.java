package dozewatch.detection.eyes;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Bands;
import dozewatch.detection.signal.Hop;

/** The VEOG's shape and edges, in units of this driver's blinks. */
final class VeogCues {
  private static final int STEPS = 14;
  private static final int LEVELS = 3;

  /** The signal is compared with its own mean over these many hops. */
  private static final int[] SPANS = {15, 100};

  private final OpenEyeBaseline baseline = new OpenEyeBaseline(LEVELS, true);
  private final float[] offsets = new float[SPANS.length];

  /** The height of the last closing edge, which an opening should undo. */
  private float closingUv;

  /** The best rising score that no blink or falling edge has answered. */
  private float unanswered;

  void describe(
      Hop hop,
      EdgeScore rising,
      EdgeScore falling,
      Blinks blinks,
      OpenEyeSigns signs,
      CueList cues) {
    shape(hop, blinks, cues);
    edges(rising, falling, blinks.heightUv(), cues);
    unanswered *= signs.blinked() ? 0.3f : 1 - falling.score() * falling.score();
    unanswered = Math.max(unanswered, rising.score());
    cues.add(Cue.UNANSWERED_RISE, Math.max(0, Floats.odds(unanswered)) / 2);
    cues.addSquashed(Cue.PULSE_OVER_BLINK, 2 * hop.pulse().heightUv() / blinks.heightUv());
    cues.addSquashed(Cue.PULSE_OVER_NOISE, hop.pulse().heightUv() / blinks.noiseUv() / 8);
    cues.add(Cue.PULSE_SHARPNESS, 2 * hop.pulse().sharpness());
    cues.add(Cue.BLINKED, signs.blinked() ? 2 : 0);

    Bands bands = hop.veog().bands();
    float[] levels = {bands.delta(), bands.sigma(), bands.muscle()};
    baseline.add(levels, signs);
    for (int i = 0; i < LEVELS; i++) {
      cues.add(Cue.VEOG_LEVELS, levels[i] - baseline.usual(i));
    }
    cues.add(Cue.VEOG_DELTA_OVER_MUSCLE, (bands.delta() - bands.muscle()) / 2 - 0.5f);
  }

  private void shape(Hop hop, Blinks blinks, CueList cues) {
    float[] steps = new float[STEPS];
    for (int i = 0; i < STEPS; i++) {
      steps[i] = hop.veogChange((i + 1) * HOP_SAMPLES, i * HOP_SAMPLES);
    }
    float drift = median(steps);
    float gain = 4 / blinks.heightUv();
    for (float step : steps) {
      cues.addSquashed(Cue.VEOG_STEPS, gain * (step - drift));
    }
    cues.addSquashed(Cue.VEOG_DRIFT, 4 * gain * drift);
    cues.addSquashed(Cue.VEOG_BEND, gain * (hop.veogChange(5, 0) - hop.veogChange(10, 5)));
    cues.addSquashed(Cue.STEP_OVER_NOISE, (steps[0] - drift) / blinks.noiseUv() / 4);
    for (int i = 0; i < offsets.length; i++) {
      // Summed from bounded steps, so that an electrode's jump is soon forgotten.
      float bound = 10 * blinks.heightUv();
      offsets[i] = Floats.clamp(offsets[i] * (1 - 1f / SPANS[i]) + steps[0], -bound, bound);
      cues.addSquashed(Cue.VEOG_OFFSETS, gain * offsets[i] / 3);
    }
  }

  /** By counting, since a sort's branches cost more than all the other cues of the shape. */
  private static float median(float[] steps) {
    float[] sorted = new float[STEPS];
    int[] ranks = new int[STEPS];
    for (int i = 1; i < STEPS; i++) {
      for (int before = 0; before < i; before++) {
        // Adding 0 makes a -0 positive.
        int isLess = Float.floatToRawIntBits(steps[i] - steps[before] + 0f) >>> 31;
        ranks[before] += isLess;
        ranks[i] += 1 - isLess;
      }
    }
    for (int i = 0; i < STEPS; i++) {
      sorted[ranks[i]] = steps[i];
    }
    return (sorted[STEPS / 2 - 1] + sorted[STEPS / 2]) / 2;
  }

  private void edges(EdgeScore rising, EdgeScore falling, float blinkUv, CueList cues) {
    closingUv = rising.score() > 0.5f ? rising.heightUv() : closingUv;
    cues.add(Cue.RISING_ODDS, Math.max(0, Floats.odds(rising.score()) + 3) / 2);
    cues.add(Cue.FALLING_ODDS, Math.max(0, Floats.odds(falling.score()) + 3) / 2);
    cues.addSquashed(Cue.RISE_HEIGHT, 2 * rising.score() * rising.heightUv() / blinkUv);
    float fallUv = falling.score() * falling.heightUv();
    cues.addSquashed(Cue.FALL_HEIGHT, 2 * fallUv / blinkUv);
    cues.addSquashed(Cue.FALL_OVER_CLOSING, closingUv > 0 ? 2 * fallUv / closingUv : 0);
  }

  void store(Stored stored) {
    baseline.store(stored);
    stored.inPlace(offsets);
    closingUv = stored.of(closingUv);
    unanswered = stored.of(unanswered);
  }
}
