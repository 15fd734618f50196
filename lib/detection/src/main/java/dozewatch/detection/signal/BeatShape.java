package dozewatch.detection.signal;

import dozewatch.detection.Stored;

/**
 * The heartbeat as one channel shows it, learnt as the mean of recent beats and subtracted at 100
 * Hz. Left in, its R wave passes for alpha, and its T wave for a blink.
 */
final class BeatShape {
  /** From 40 ms before the R wave to the end of the T wave. */
  private static final int LEAD = 4;

  private static final int LENGTH = 50;
  private static final int SHARP = 13;
  private static final int IDLE = LENGTH + 3;

  /** No heart beats again this soon. */
  private static final int REFRACTORY = 28;

  private static final int REMEMBERED = 24;

  /** What one beat may teach, so that a blink within it teaches little. */
  private static final float MAX_ERROR_UV = 40;

  private static final float MAX_SHARP_ERROR_UV = 400;

  private static final float[] NONE = {};

  private float[] shape = NONE;
  private int beats;

  /** Where in the shape the next sample lies. */
  private float at = IDLE;

  /** An R wave lies this many samples after the next one. */
  void expect(float samples) {
    if (at + samples >= REFRACTORY) {
      shape = shape == NONE ? new float[LENGTH] : shape;
      at = LEAD - samples;
    }
  }

  /** Corrects the window from {@code from} on. */
  void subtract(float[] window, int from) {
    for (int i = from; i < window.length && at < IDLE; i++) {
      window[i] -= between(shape, at);
      if (at + 1 >= IDLE) {
        learn(window, i - at);
      }
      at++;
    }
  }

  /** From what remains above the line between the beat's two ends. */
  private void learn(float[] window, float start) {
    beats = Math.min(beats + 1, REMEMBERED);
    float before = between(window, start - 2);
    float slope = (between(window, start + LENGTH) - before) / (LENGTH + 2);
    float[] errors = new float[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
      errors[i] = between(window, start + i) - before - slope * (i + 2);
    }
    for (int i = 0; i < LENGTH; i++) {
      float limitUv = i < SHARP ? MAX_SHARP_ERROR_UV / (float) Math.sqrt(beats) : MAX_ERROR_UV;
      float error = i < SHARP ? errors[i] : meanOfACycle(errors, i);
      shape[i] += Math.max(-limitUv, Math.min(limitUv, error)) / beats;
    }
  }

  /** The T wave is slow, so alpha is kept out of it. */
  private static float meanOfACycle(float[] errors, int around) {
    float sum = (orZero(errors, around - 5) + orZero(errors, around + 5)) / 2;
    for (int i = around - 4; i <= around + 4; i++) {
      sum += orZero(errors, i);
    }
    return sum / 10;
  }

  /** A cubic through the four nearest samples, which count as 0 beyond the ends. */
  private static float between(float[] samples, float place) {
    int whole = (int) Math.floor(place);
    float t = place - whole;
    float a = orZero(samples, whole - 1);
    float b = orZero(samples, whole);
    float c = orZero(samples, whole + 1);
    float d = orZero(samples, whole + 2);
    return b
        + t / 2 * (c - a + t * (2 * (a - b) + 4 * (c - b) - (d - b) + t * (3 * (b - c) + d - a)));
  }

  private static float orZero(float[] samples, int index) {
    return index >= 0 && index < samples.length ? samples[index] : 0;
  }

  void forget() {
    shape = NONE;
    beats = 0;
    at = IDLE;
  }

  void store(Stored stored) {
    if (stored.of(shape != NONE)) {
      shape = stored.of(shape);
      beats = stored.of(beats);
      at = stored.of(at);
    }
  }
}
