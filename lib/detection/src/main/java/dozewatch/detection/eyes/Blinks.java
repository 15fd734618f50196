package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Pulse;

/** How tall this driver's blinks are, how often they come, and the noise that they stand out of. */
final class Blinks {
  private static final float MIN_HEIGHT_UV = 30;
  private static final float MIN_TIMES_NOISE = 6;
  private static final float MIN_SHARE_OF_USUAL = 0.3f;

  /** A sine of 2 Hz has 0.39, and sleep's waves are slower still. */
  private static final float MIN_SHARPNESS = 0.4f;

  /** The height assumed before the first blink. It counts as much as one blink. */
  private static final float PRIOR_HEIGHT_UV = 120;

  private static final int REMEMBERED = 12;
  private static final int NOISE_HOPS = 200;
  private static final int LONG_AGO_HOPS = 1200;

  private int noiseHops;
  private float noiseUv = 1;
  private int count;
  private float heightUv = PRIOR_HEIGHT_UV;
  private float intervalHops;
  private int quietHops;

  /** Whether the hop, which must be clean, reports a blink. */
  boolean add(Hop hop) {
    followNoise(Math.abs(hop.veogChange(10, 0) - hop.veogChange(20, 10)) / 1.4f);
    quietHops = Math.min(quietHops + 1, LONG_AGO_HOPS);
    Pulse pulse = hop.pulse();
    float least =
        Math.max(Math.max(MIN_HEIGHT_UV, MIN_TIMES_NOISE * noiseUv), MIN_SHARE_OF_USUAL * heightUv);
    // A driver who is not seen to blink for this long may have smaller blinks than was thought.
    if (quietHops == LONG_AGO_HOPS && heightUv > PRIOR_HEIGHT_UV) {
      heightUv -= heightUv / (10 * LONG_AGO_HOPS);
    }
    if (pulse.heightUv() < least || pulse.sharpness() < MIN_SHARPNESS) {
      return false;
    }
    count = Math.min(count + 1, REMEMBERED);
    float believed = Math.min(pulse.heightUv(), (count < 3 ? 6 : 2) * heightUv);
    heightUv += (believed - heightUv) / (count + 0.3f);
    intervalHops += (Math.min(quietHops, LONG_AGO_HOPS / 4) - intervalHops) / count;
    quietHops = 0;
    return true;
  }

  /** A running median, so that the blinks themselves hardly move it. */
  private void followNoise(float moveUv) {
    noiseHops = Math.min(noiseHops + 1, NOISE_HOPS);
    if (noiseHops <= 5) {
      noiseUv += (moveUv - noiseUv) / noiseHops;
    } else {
      float step = 1 + 3f / noiseHops;
      noiseUv = moveUv > noiseUv ? noiseUv * step : noiseUv / step;
    }
    noiseUv = Math.max(noiseUv, 0.1f);
  }

  float heightUv() {
    return heightUv;
  }

  float noiseUv() {
    return noiseUv;
  }

  void describe(CueList cues) {
    cues.add(Cue.TIME_SINCE_BLINK, Floats.log(1 + quietHops / 10f) / 2);
    cues.add(
        Cue.TIME_OVER_BLINK_INTERVAL,
        count == 0 ? 0 : Floats.log(1 + quietHops / (intervalHops + 10)));
    cues.add(Cue.BLINK_COUNT, (float) count / REMEMBERED);
    cues.add(Cue.BLINK_OVER_NOISE, Floats.log(heightUv / noiseUv / 20));
    cues.add(Cue.BLINK_HEIGHT, Floats.log(heightUv / PRIOR_HEIGHT_UV));
  }

  void store(Stored stored) {
    noiseHops = stored.of(noiseHops);
    noiseUv = stored.of(noiseUv);
    count = stored.of(count);
    heightUv = stored.of(heightUv);
    intervalHops = stored.of(intervalHops);
    quietHops = stored.of(quietHops);
  }
}
