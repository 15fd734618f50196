package dozewatch.recordings.channels;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The differences between a column's successive values. */
public final class Steps {
  private final double[] sorted;

  public Steps(double[] values) {
    sorted =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .sorted()
            .toArray();
  }

  public boolean isEmpty() {
    return sorted.length == 0;
  }

  public double median() {
    return isEmpty() ? 0 : sorted[sorted.length / 2];
  }

  public double mean() {
    return Arrays.stream(sorted).average().orElse(0);
  }

  public long count(double step) {
    return Arrays.stream(sorted).filter(own -> own == step).count();
  }

  public boolean allRise() {
    return !isEmpty() && sorted[0] > 0;
  }

  /** Allows for rounded times and a few gaps. */
  public boolean areEven() {
    double median = median();
    return median > 0
        && Arrays.stream(sorted).filter(step -> Math.abs(step / median - 1) < 0.4).count()
            > 0.95 * sorted.length;
  }
}
