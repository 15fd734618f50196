package dozewatch.job.operator;

import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;

/** Where the operators register their metrics. */
final class Meters {

  private Meters() {}

  static MetricGroup group(RuntimeContext context) {
    return context.getMetricGroup().addGroup("dozewatch");
  }

  static Histogram histogram(MetricGroup group, String name) {
    return group.histogram(name, new RecentHistogram(System::currentTimeMillis));
  }
}
