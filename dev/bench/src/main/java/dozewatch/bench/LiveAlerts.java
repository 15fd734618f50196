package dozewatch.bench;

import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** The alerts of a live fleet while the job has other work, and the latency of the latest. */
public record LiveAlerts(long count, double worstMs) {
  record Beside(double value, LiveAlerts alerts) {}

  /** Plays {@code live} for as long as {@code other} takes. */
  static Beside during(Callable<Double> other, Workload live, Rig rig) throws Exception {
    try (var alerts = new TopicReader(rig.kafka, List.of(Topic.ALERTS), false)) {
      var task = new FutureTask<>(other);
      var fleet = new LiveFleet(live, rig.kafka, task::isDone);
      var thread = new Thread(task, "dozewatch-beside-live");
      thread.setDaemon(true);
      thread.start();
      var latencies = new DoubleSummaryStatistics();
      while (!fleet.sending.isDone()) {
        for (var record : alerts.poll()) {
          AlertRecord alert = WireCodec.ALERTS.decode(record.value());
          if (alert.getSession().equals(Workload.SESSION)) {
            latencies.accept(fleet.latencyMs(alert.getSubject(), alert.getAt()));
          }
        }
      }
      fleet.sending.get();
      return new Beside(task.get(), new LiveAlerts(latencies.getCount(), latencies.getMax()));
    }
  }
}
