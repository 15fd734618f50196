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
final class LiveAlerts {
  private LiveAlerts() {}

  /** Plays {@code live} for as long as {@code other} takes. The keys begin with {@code part}. */
  static void during(String part, Callable<?> other, Workload live, Rig rig, Figures figures)
      throws Exception {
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
      task.get();
      figures.put(part + "_live_alerts", latencies.getCount());
      figures.put(part + "_live_worst_ms", latencies.getMax());
    }
  }
}
