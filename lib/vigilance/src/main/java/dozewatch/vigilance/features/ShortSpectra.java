package dozewatch.vigilance.features;

import dozewatch.detection.signal.Resampler;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The spectra of a signal's seconds, which overlap by half. */
public final class ShortSpectra {
  public static final int SAMPLES = Resampler.RATE_HZ;

  private static final double[] COSINES =
      IntStream.range(0, SAMPLES).mapToDouble(i -> Math.cos(2 * Math.PI * i / SAMPLES)).toArray();

  /** The sum of the squared taper. */
  private static final double TAPER_POWER = 3.0 / 8 * SAMPLES;

  private ShortSpectra() {}

  /** Hann's. */
  public static double taper(int sample) {
    return (1 - COSINES[sample]) / 2;
  }

  /** By second, at 1 Hz, 2 Hz and so on. White noise has its variance in every bin. */
  public static double[][] power(float[] samples, int bins) {
    double[][] power = new double[(samples.length - SAMPLES) / (SAMPLES / 2) + 1][bins];
    double[] tapered = new double[SAMPLES];
    for (int second = 0; second < power.length; second++) {
      int from = second * SAMPLES / 2;
      double mean =
          IntStream.range(from, from + SAMPLES).mapToDouble(i -> samples[i]).sum() / SAMPLES;
      Arrays.setAll(tapered, i -> (samples[from + i] - mean) * taper(i));
      for (int hz = 1; hz <= bins; hz++) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < SAMPLES; i++) {
          real += tapered[i] * COSINES[hz * i % SAMPLES];
          imaginary += tapered[i] * COSINES[(hz * i + SAMPLES / 4) % SAMPLES];
        }
        power[second][hz - 1] = (real * real + imaginary * imaginary) / TAPER_POWER;
      }
    }
    return power;
  }
}
