package dozewatch.detection;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Floats: arithmetic that gives the same bits on every machine, and arrays in stored state. */
public final class Floats {
  private static final int MANTISSA_BITS = 52;
  private static final int LOG_BITS = 7;
  private static final double LOG_2 = StrictMath.log(2);
  private static final double[] INVERSES =
      IntStream.range(0, 1 << LOG_BITS)
          .mapToDouble(step -> 1 / (1 + (double) step / (1 << LOG_BITS)))
          .toArray();
  private static final double[] LOGS =
      Arrays.stream(INVERSES).map(inverse -> -StrictMath.log(inverse)).toArray();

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

  /**
   * From a table and a short series, since StrictMath's is a native call. Good to a float's last
   * bit or so.
   */
  public static float log(double value) {
    if (!(value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE)) {
      return (float) StrictMath.log(value);
    }
    long bits = Double.doubleToRawLongBits(value);
    int step = (int) (bits >>> (MANTISSA_BITS - LOG_BITS)) & (LOGS.length - 1);
    double mantissa =
        Double.longBitsToDouble(
            (bits & ((1L << MANTISSA_BITS) - 1)) | Double.doubleToRawLongBits(1));
    double x = mantissa * INVERSES[step] - 1;
    return (float)
        (Math.getExponent(value) * LOG_2
            + LOGS[step]
            + x * (1 + x * (-0.5 + x * (1 / 3.0 - x * 0.25))));
  }

  /** A score as log odds. The models saturate, so it is bounded. */
  public static float odds(float probability) {
    double bounded = clamp(probability, 0.002f, 0.998f);
    return log(bounded / (1 - bounded));
  }

  /** Interpolated between neighbours; NaN of nothing. */
  public static double percentile(double[] values, double share) {
    if (values.length == 0) {
      return Double.NaN;
    }
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double at = share * (sorted.length - 1);
    double below = sorted[(int) Math.floor(at)];
    return below + (sorted[(int) Math.ceil(at)] - below) * (at % 1);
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
