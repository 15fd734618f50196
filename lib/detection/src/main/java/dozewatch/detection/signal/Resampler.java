package dozewatch.detection.signal;

import dozewatch.detection.Recent;
import java.util.Arrays;
import java.util.Map;

/**
 * Turns any supported rate into 100 Hz with a Kaiser-windowed sinc: flat to 30 Hz, about 60 dB down
 * from 48 Hz, so mains hum and everything that could alias are gone. The kernel is centred on each
 * output's own time. That shifts nothing, but needs {@link #LOOK_AHEAD_S} of later input.
 */
public final class Resampler {
  public static final int RATE_HZ = 100;
  public static final double LOOK_AHEAD_S = 0.1;

  private static final int BLOCK = 5;
  private static final int TENFOLD = 10;
  private static final int TENFOLD_HALF = 100;

  private static final double CUTOFF_HZ = 39;
  private static final double KAISER_BETA = 5.65;
  private static final double PHASE_GRID_HZ = 25_600;
  private static final int CACHED_RATES = 64;
  private static final Map<Double, Resampler> CACHE = Recent.map(CACHED_RATES);

  private final double rateHz;
  private final int half;
  private final double ticksPerOutput;
  private final float[][] kernels;
  private final MainsHum hum;

  private Resampler(double rateHz) {
    this.rateHz = rateHz;
    half = (int) Math.ceil(LOOK_AHEAD_S * rateHz);
    kernels = new float[(int) Math.ceil(PHASE_GRID_HZ / rateHz)][];
    ticksPerOutput = rateHz * kernels.length / RATE_HZ;
    Arrays.setAll(kernels, phase -> kernel((double) phase / kernels.length));
    hum = new MainsHum(rateHz);
  }

  public static synchronized Resampler from(double rateHz) {
    return CACHE.computeIfAbsent(rateHz, Resampler::new);
  }

  /** A whole signal at once, with its ends held. */
  public float[] resample(float[] input) {
    float[] padded = new float[input.length + 4 * half + 1];
    Arrays.fill(padded, 0, half, input[0]);
    System.arraycopy(input, 0, padded, half, input.length);
    Arrays.fill(padded, half + input.length, padded.length, input[input.length - 1]);
    int count = (int) outputsFor(input.length);
    float[] output = new float[count + Strip.HOP_SAMPLES];
    for (int i = 0; i < count; i += Strip.HOP_SAMPLES) {
      hop(i, padded, -half, output, i);
    }
    return Arrays.copyOf(output, count);
  }

  /** The meter for this input rate. */
  MainsHum hum() {
    return hum;
  }

  int halfWidth() {
    return half;
  }

  /** How many outputs lie before input sample {@code inputs}. */
  long outputsFor(long inputs) {
    return (long) Math.ceil((double) inputs * RATE_HZ / rateHz);
  }

  /** The first input that an output needs. */
  long inputStart(long output) {
    return tick(output) / kernels.length - half + 1;
  }

  /** One past the last input that an output needs. */
  long inputEnd(long output) {
    return inputStart(output) + 2L * half;
  }

  /**
   * Writes a hop's outputs from {@code first} on, given a buffer that starts at input {@code
   * bufferStart}.
   */
  void hop(long first, float[] buffer, long bufferStart, float[] into, int at) {
    for (int i = 0; i < Strip.HOP_SAMPLES; i += BLOCK) {
      if (rateHz == TENFOLD * RATE_HZ) {
        foldedBlock(buffer, (int) (inputStart(first + i) - bufferStart), into, at + i);
      } else {
        block(first + i, buffer, bufferStart, into, at + i);
      }
    }
  }

  /** The sums run side by side, since each addition must wait for the one before. */
  private void block(long first, float[] buffer, long bufferStart, float[] into, int at) {
    float[][] taps = new float[BLOCK][];
    int[] from = new int[BLOCK];
    for (int i = 0; i < BLOCK; i++) {
      long tick = tick(first + i);
      long centre = tick / kernels.length;
      taps[i] = kernels[(int) (tick - centre * kernels.length)];
      from[i] = (int) (centre - half + 1 - bufferStart);
    }
    float[] tapsA = taps[0];
    float[] tapsB = taps[1];
    float[] tapsC = taps[2];
    float[] tapsD = taps[3];
    float[] tapsE = taps[4];
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    float e = 0;
    for (int i = 0; i < tapsA.length; i++) {
      a += tapsA[i] * buffer[from[0] + i];
      b += tapsB[i] * buffer[from[1] + i];
      c += tapsC[i] * buffer[from[2] + i];
      d += tapsD[i] * buffer[from[3] + i];
      e += tapsE[i] * buffer[from[4] + i];
    }
    into[at] = a;
    into[at + 1] = b;
    into[at + 2] = c;
    into[at + 3] = d;
    into[at + 4] = e;
  }

  /**
   * For 1000 Hz. The kernel is symmetric there, which halves the products, and constant offsets
   * spare the JIT its checks.
   */
  private void foldedBlock(float[] buffer, int from, float[] into, int at) {
    float[] taps = kernels[0];
    int centre = from + TENFOLD_HALF - 1;
    for (int i = 0; i < BLOCK; i++) {
      int own = centre + i * TENFOLD;
      into[at + i] =
          taps[TENFOLD_HALF - 1] * buffer[own]
              + taps[2 * TENFOLD_HALF - 1] * buffer[own + TENFOLD_HALF];
    }
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    float e = 0;
    for (int lag = 1; lag < TENFOLD_HALF; lag++) {
      float tap = taps[TENFOLD_HALF - 1 + lag];
      int early = centre - lag;
      int late = centre + lag;
      a += tap * (buffer[early] + buffer[late]);
      b += tap * (buffer[early + TENFOLD] + buffer[late + TENFOLD]);
      c += tap * (buffer[early + 2 * TENFOLD] + buffer[late + 2 * TENFOLD]);
      d += tap * (buffer[early + 3 * TENFOLD] + buffer[late + 3 * TENFOLD]);
      e += tap * (buffer[early + 4 * TENFOLD] + buffer[late + 4 * TENFOLD]);
    }
    into[at] += a;
    into[at + 1] += b;
    into[at + 2] += c;
    into[at + 3] += d;
    into[at + 4] += e;
  }

  private long tick(long output) {
    return (long) (output * ticksPerOutput + 0.5);
  }

  private float[] kernel(double phase) {
    double[] taps = new double[2 * half];
    for (int i = 0; i < taps.length; i++) {
      double lag = i - half + 1 - phase;
      double angle = Math.PI * 2 * CUTOFF_HZ * lag / rateHz;
      double sinc = angle == 0 ? 1 : StrictMath.sin(angle) / angle;
      taps[i] = sinc * bessel(KAISER_BETA * Math.sqrt(1 - (lag / half) * (lag / half)));
    }
    // Every phase passes DC alike, or a large electrode offset would turn into a tone.
    double sum = Arrays.stream(taps).sum();
    float[] kernel = new float[taps.length];
    for (int i = 0; i < taps.length; i++) {
      kernel[i] = (float) (taps[i] / sum);
    }
    return kernel;
  }

  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 30; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
