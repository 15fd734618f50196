package dozewatch.job.operator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.HistogramStatistics;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** The last two minutes' values. Flink's own histogram keeps a rare event's value for ever. */
final class RecentHistogram implements Histogram {
  static final long MAX_AGE_MS = 120_000;

  private static final int MAX_VALUES = 500;

  private record Value(long atMs, long value) {}

  private final Deque<Value> recent = new ArrayDeque<>();
  private final LongSupplier clockMs;
  private long count;

  RecentHistogram(LongSupplier clockMs) {
    this.clockMs = clockMs;
  }

  @Override
  public synchronized void update(long value) {
    count++;
    if (recent.size() == MAX_VALUES) {
      recent.remove();
    }
    recent.add(new Value(clockMs.getAsLong(), value));
  }

  @Override
  public synchronized long getCount() {
    return count;
  }

  @Override
  public synchronized HistogramStatistics getStatistics() {
    long nowMs = clockMs.getAsLong();
    recent.removeIf(old -> nowMs - old.atMs > MAX_AGE_MS);
    var histogram = new DescriptiveStatisticsHistogram(MAX_VALUES);
    recent.forEach(kept -> histogram.update(kept.value));
    return histogram.getStatistics();
  }
}
