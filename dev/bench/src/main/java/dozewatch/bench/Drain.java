package dozewatch.bench;

import dozewatch.embedded.LocalFlink;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.util.List;

/** Driver-seconds per second while a job drains a filled topic, from its tasks' start. */
public record Drain(double speed, double scoredShare) {
  public static Drain production(Workload workload) throws Exception {
    Workload.Expected expected = workload.expected();
    try (var rig = new Rig();
        var status = new TopicReader(rig.kafka, List.of(Topic.STATUS), false)) {
      rig.fill(workload);
      LocalFlink flink = rig.startProduction();
      long startNs = System.nanoTime();
      Rig.await(flink, () -> status.size() >= expected.statuses());
      double speed = workload.driverSeconds() * 1e9 / (double) (System.nanoTime() - startNs);
      Rig.checkEpisodes(rig.kafka, flink::throwIfStopped, expected);
      return new Drain(speed, expected.scoredShare());
    }
  }

  public static double transport(Workload workload) throws Exception {
    try (var rig = new Rig()) {
      rig.fill(workload);
      TransportJob.CHUNKS.reset();
      LocalFlink flink = rig.start(env -> TransportJob.define(env, rig.kafka));
      long startNs = System.nanoTime();
      Rig.await(
          flink, () -> TransportJob.CHUNKS.sum() >= (long) workload.chunks() * workload.drivers());
      return workload.driverSeconds() * 1e9 / (double) (System.nanoTime() - startNs);
    }
  }

  public static double textbook(Workload wanted) throws Exception {
    // An empty partition would hold back the watermark, and no window would ever fire.
    Workload workload =
        wanted.sized(Math.max(wanted.drivers(), 20 * Rig.PARTITIONS), wanted.seconds());
    try (var rig = new Rig()) {
      rig.fill(workload);
      TextbookJob.WINDOWS.reset();
      LocalFlink flink = rig.start(env -> TextbookJob.define(env, rig.kafka));
      long startNs = System.nanoTime();
      // The first and last seconds of a stream give it no full windows.
      long windows = (workload.chunks() - 40L) * workload.drivers();
      Rig.await(flink, () -> TextbookJob.WINDOWS.sum() >= windows);
      return (double) TextbookJob.WINDOWS.sum()
          / Workload.CHUNKS_PER_SECOND
          * 1e9
          / (double) (System.nanoTime() - startNs);
    }
  }
}
