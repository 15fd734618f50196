package dozewatch.job.operator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentHistogramTest {
  private long nowMs;

  @Test
  void oneSlowAlertIsForgotten() {
    var histogram = new RecentHistogram(() -> nowMs);
    histogram.update(5000);
    assertThat(histogram.getStatistics().getQuantile(0.99)).isEqualTo(5000);

    nowMs = RecentHistogram.MAX_AGE_MS + 1;

    assertThat(histogram.getStatistics().getQuantile(0.99) > 0).isFalse();
    assertThat(histogram.getCount()).isOne();
  }
}
