package dozewatch.detection;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Floats: arithmetic that gives the same bits on every machine, and arrays in stored state. */
public final class Floats {
  private Floats() {}

  /** All NaN. */
  public static float[] missing(int length) {
    float[] values = new float[length];
    Arrays.fill(values, Float.NaN);
    return values;
  }

  public static float clamp(float value, float low, float high) {
    return value < low ? low : value > high ? high : value;
  }

  public static float log(double value) {
    return (float) StrictMath.log(value);
  }

  /** A score as log odds. The models saturate, so it is bounded. */
  public static float odds(float probability) {
    double bounded = clamp(probability, 0.002f, 0.998f);
    return log(bounded / (1 - bounded));
  }

  public static void addScaled(float[] sums, float[] values, float scale) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += values[i] * scale;
    }
  }

  /** A step of a running mean. */
  public static void moveTowards(float[] means, float[] values, float share) {
    for (int i = 0; i < means.length; i++) {
      means[i] += (values[i] - means[i]) * share;
    }
  }

  public static void write(DataOutput out, float[] values) throws IOException {
    write(out, values, values.length);
  }

  public static void write(DataOutput out, float[] values, int count) throws IOException {
    byte[] bytes = new byte[count * Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values, 0, count);
    out.writeInt(count);
    out.write(bytes);
  }

  public static float[] read(DataInput in) throws IOException {
    float[] values = new float[in.readInt()];
    fill(in, values, values.length);
    return values;
  }

  /** Returns how many were stored. */
  public static int readInto(DataInput in, float[] values) throws IOException {
    int count = in.readInt();
    fill(in, values, count);
    return count;
  }

  private static void fill(DataInput in, float[] values, int count) throws IOException {
    byte[] bytes = new byte[count * Float.BYTES];
    in.readFully(bytes);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values, 0, count);
  }
}
