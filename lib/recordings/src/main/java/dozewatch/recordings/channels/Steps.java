package dozewatch.recordings.channels;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The differences between a column's successive values. */
public final class Steps {
  private final double[] sorted;

  public Steps(double[] values) {
    this(IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]));
  }

  public Steps(DoubleStream steps) {
    sorted = steps.sorted().toArray();
  }

  public Steps times(double factor) {
    return new Steps(Arrays.stream(sorted).map(step -> step * factor));
  }

  /**
   * The mean, less the largest step, which may be a gap. It holds for bursts and coarse times too.
   */
  public double usual() {
    double mean = Arrays.stream(sorted).average().orElse(0);
    return sorted.length > 2
            && sorted[sorted.length - 2] > 0
            && sorted[sorted.length - 1] > 10 * sorted[sorted.length - 2]
        ? Arrays.stream(sorted, 0, sorted.length - 1).average().orElse(mean)
        : mean;
  }

  public long count(DoublePredicate test) {
    return Arrays.stream(sorted).filter(test).count();
  }

  /**
   * The smallest rise that is common, which is a counter's own even when many of its values are
   * lost.
   */
  public OptionalDouble commonRise() {
    long rises = count(step -> step > 0);
    return Arrays.stream(sorted)
        .filter(step -> step > 0)
        .distinct()
        .filter(step -> 10 * count(own -> own == step) >= rises)
        .findFirst();
  }

  public boolean isEmpty() {
    return sorted.length == 0;
  }

  public double median() {
    return isEmpty() ? 0 : sorted[sorted.length / 2];
  }

  public boolean allRise() {
    return !isEmpty() && sorted[0] > 0;
  }

  /** Allows for rounded times and a few gaps. */
  public boolean areEven() {
    double median = median();
    return median > 0 && count(step -> Math.abs(step / median - 1) < 0.4) > 0.95 * sorted.length;
  }
}
