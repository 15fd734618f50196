package dozewatch.recordings.channels;

import java.util.stream.IntStream;

/** Each channel's mean, over the samples that are not missing. */
public final class Means {
  private final double[] sums;
  private final long[] counts;

  public Means(int channels) {
    sums = new double[channels];
    counts = new long[channels];
  }

  public void add(int channel, double value) {
    if (Double.isFinite(value)) {
      sums[channel] += value;
      counts[channel]++;
    }
  }

  public double[] values() {
    return IntStream.range(0, sums.length).mapToDouble(i -> sums[i] / counts[i]).toArray();
  }
}
