package dozewatch.detection.signal;

import dozewatch.detection.Floats;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What is left of a heartbeat once its R wave is out, learnt as the mean of recent beats and
 * subtracted at 100 Hz. Left in, a T wave passes for a blink.
 */
final class BeatShape {
  /** From 40 ms before the R wave to the end of the T wave. */
  private static final int LEAD = 4;

  private static final int LENGTH = 50;
  private static final int IDLE = LENGTH + 1;
  private static final int REMEMBERED = 24;

  /** What one beat may teach, so that a blink within it teaches little. */
  private static final float MAX_ERROR_UV = 40;

  private static final float[] NONE = {};

  private float[] shape = NONE;
  private int beats;

  /** Where in the shape the next sample lies. */
  private int at = IDLE;

  /** An R wave lies this many samples after the next one. */
  void expect(int samples) {
    shape = shape == NONE ? new float[LENGTH] : shape;
    at = LEAD - samples;
  }

  /** Corrects the window from {@code from} on. */
  void subtract(float[] window, int from) {
    for (int i = from; i < window.length && at < IDLE; i++, at++) {
      if (at == LENGTH) {
        learn(window, i - LENGTH);
      } else if (at >= 0) {
        window[i] -= shape[at];
      }
    }
  }

  /** From what remains above the line between the beat's two ends. */
  private void learn(float[] window, int start) {
    beats = Math.min(beats + 1, REMEMBERED);
    float before = window[start - 1];
    float slope = (window[start + LENGTH] - before) / (LENGTH + 1);
    for (int i = 0; i < LENGTH; i++) {
      float error = window[start + i] - before - slope * (i + 1);
      shape[i] += Math.max(-MAX_ERROR_UV, Math.min(MAX_ERROR_UV, error)) / (beats + 1);
    }
  }

  void forget() {
    shape = NONE;
    beats = 0;
    at = IDLE;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeBoolean(shape != NONE);
    if (shape != NONE) {
      Floats.write(out, shape);
      out.writeInt(beats);
      out.writeInt(at);
    }
  }

  void readFrom(DataInput in) throws IOException {
    if (in.readBoolean()) {
      shape = Floats.read(in);
      beats = in.readInt();
      at = in.readInt();
    }
  }
}
