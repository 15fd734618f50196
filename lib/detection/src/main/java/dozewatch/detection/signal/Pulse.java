package dozewatch.detection.signal;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;

import java.util.Arrays;

/**
 * A quick excursion of the VEOG that comes straight back, as a blink does.
 *
 * @param heightUv the lesser of its rise and its fall
 * @param sharpness the share of the rise that its steepest 60 ms make; low for a slow wave
 * @param peak where in the smoothed window it peaks
 */
public record Pulse(float heightUv, float sharpness, int peak) {
  private static final Pulse NONE = new Pulse(0, 0, 0);

  /** A pulse is reported when its peak lies this far back. */
  public static final int LAG_HOPS = 4;

  private static final int RISE_SAMPLES = 22;
  private static final int FALL_SAMPLES = 30;
  private static final int LEAD_SAMPLES = 100;
  private static final int REST_SAMPLES = 70;
  private static final int STEEP_SAMPLES = 6;
  private static final float MIN_RETURN = 0.6f;

  /**
   * @param smooth a window from {@link #smoothed}
   * @param sign 1 looks upwards, and -1 downwards
   */
  public static Pulse in(float[] smooth, int sign) {
    int first = smooth.length - LAG_HOPS * HOP_SAMPLES - HOP_SAMPLES / 2;
    int peak = first;
    for (int i = first + 1; i < first + HOP_SAMPLES; i++) {
      peak = sign * smooth[i] > sign * smooth[peak] ? i : peak;
    }
    float top = sign * smooth[peak];
    float rise = 0;
    float fall = 0;
    float steepest = 0;
    for (int i = peak - RISE_SAMPLES; i <= peak + FALL_SAMPLES; i++) {
      float below = top - sign * smooth[i];
      if (below < 0 || (below == 0 && i < peak)) {
        return NONE;
      } else if (i <= peak) {
        rise = Math.max(rise, below);
        steepest = Math.max(steepest, sign * (smooth[i] - smooth[i - STEEP_SAMPLES]));
      } else {
        fall = Math.max(fall, below);
      }
    }
    return new Pulse(Math.min(rise, fall), steepest / rise, peak);
  }

  /**
   * Whether this pulse is the first move from rest. Through a high-pass a blink rebounds, and can
   * go further down than it went up.
   */
  public boolean startsFromRest(float[] smooth, int sign) {
    float[] before =
        Arrays.copyOfRange(smooth, peak - LEAD_SAMPLES, peak - LEAD_SAMPLES + REST_SAMPLES);
    Arrays.sort(before);
    float rest = before[REST_SAMPLES / 2];
    float otherWay = 0;
    for (int i = peak - LEAD_SAMPLES; i < peak; i++) {
      otherWay = Math.max(otherWay, sign * (rest - smooth[i]));
    }
    return sign * (smooth[peak] - rest) > Math.max(heightUv / 2, 4 * otherWay);
  }

  /** Whether it comes most of the way back. An opening does not, though a high-pass draws it up. */
  public boolean returns(float[] smooth, int sign) {
    float rise = 0;
    for (int i = peak - RISE_SAMPLES; i < peak; i++) {
      rise = Math.max(rise, sign * (smooth[peak] - smooth[i]));
    }
    return heightUv >= MIN_RETURN * rise;
  }

  /** At half of its height. */
  public double widthS(float[] smooth, int sign) {
    int above = 0;
    for (int i = peak - RISE_SAMPLES; i <= peak + FALL_SAMPLES; i++) {
      above += sign * (smooth[peak] - smooth[i]) < heightUv / 2 ? 1 : 0;
    }
    return (double) above / Resampler.RATE_HZ;
  }

  /** The last 1.5 s before {@code end} as means of 50 ms, counted from the newest sample. */
  public static float[] smoothed(float[] samples, int end) {
    float[] smooth = new float[Strip.FULL_WINDOW_SAMPLES];
    float newest = samples[end - 1];
    int from = end - smooth.length;
    float oneBack = samples[from - 1] - newest;
    float twoBack = samples[from - 2] - newest;
    float threeBack = samples[from - 3] - newest;
    float fourBack = samples[from - 4] - newest;
    for (int i = 0; i < smooth.length; i++) {
      float now = samples[from + i] - newest;
      smooth[i] = (now + oneBack + twoBack + threeBack + fourBack) * 0.2f;
      fourBack = threeBack;
      threeBack = twoBack;
      twoBack = oneBack;
      oneBack = now;
    }
    return smooth;
  }
}
