package dozewatch.vigilance.features;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;

/** LF and HF power as shares of their sum, and their ratio. */
public final class HeartRateVariability {
  static final int FEATURES = 3;

  private static final double RATE_HZ = 4;
  private static final int MIN_INTERVALS = 20;

  /** An interval this far from the median is a missed, false or ectopic beat. */
  private static final double MAX_DEVIATION = 0.3;

  private HeartRateVariability() {}

  /** From beat times in seconds; NaN when they are too few. */
  public static double[] of(double[] beats) {
    double[] intervals =
        IntStream.range(1, beats.length).mapToDouble(i -> beats[i] - beats[i - 1]).toArray();
    double[] sorted = Arrays.stream(intervals).sorted().toArray();
    int[] normal =
        IntStream.range(0, intervals.length)
            .filter(i -> Math.abs(intervals[i] / sorted[sorted.length / 2] - 1) < MAX_DEVIATION)
            .toArray();
    if (normal.length < MIN_INTERVALS) {
      return new double[] {Double.NaN, Double.NaN, Double.NaN};
    }
    double[] times = Arrays.stream(normal).mapToDouble(i -> beats[i + 1]).toArray();
    double[] lengths = Arrays.stream(normal).mapToDouble(i -> intervals[i]).toArray();
    UnivariateFunction interval = new SplineInterpolator().interpolate(times, lengths);
    double last = times[times.length - 1];
    double[] even = new double[(int) ((last - times[0]) * RATE_HZ) + 1];
    Arrays.setAll(even, i -> interval.value(Math.min(last, times[0] + i / RATE_HZ)));
    Spectrum spectrum = Spectrum.welch(even, RATE_HZ);
    double low = spectrum.power(0.04, 0.15);
    double high = spectrum.power(0.15, 0.4);
    return new double[] {low / (low + high), high / (low + high), low / high};
  }
}
