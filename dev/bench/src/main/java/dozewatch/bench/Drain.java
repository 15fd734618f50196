package dozewatch.bench;

import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.util.List;

/** Driver-seconds per second while a job drains a filled topic, from its tasks' start. */
public record Drain(double speed, double scoredShare) {
  public static Drain production(Workload workload) throws Exception {
    Workload.Expected expected = workload.expected();
    try (var rig = new Rig();
        var status = new TopicReader(rig.kafka, List.of(Topic.STATUS), false)) {
      rig.fill(workload, chunk -> chunk);
      rig.startProduction();
      double seconds = rig.await(() -> status.size() >= expected.statuses());
      rig.checkEpisodes(expected);
      return new Drain(workload.driverSeconds() / seconds, expected.scoredShare());
    }
  }

  public static double transport(Workload workload) throws Exception {
    try (var rig = new Rig()) {
      rig.fill(workload, chunk -> chunk);
      TransportJob.CHUNKS.reset();
      rig.start(env -> TransportJob.define(env, rig.kafka));
      long chunks = (long) workload.chunks() * workload.drivers();
      return workload.driverSeconds() / rig.await(() -> TransportJob.CHUNKS.sum() >= chunks);
    }
  }

  public static double textbook(Workload wanted) throws Exception {
    // An empty partition would hold back the watermark, and no window would ever fire.
    Workload workload =
        wanted.sized(Math.max(wanted.drivers(), 20 * Rig.PARTITIONS), wanted.seconds());
    try (var rig = new Rig()) {
      rig.fill(workload, chunk -> chunk);
      TextbookJob.WINDOWS.reset();
      rig.start(env -> TextbookJob.define(env, rig.kafka));
      // The first and last seconds of a stream give it no full windows.
      long windows = (workload.chunks() - 40L) * workload.drivers();
      double seconds = rig.await(() -> TextbookJob.WINDOWS.sum() >= windows);
      return (double) TextbookJob.WINDOWS.sum() / Workload.CHUNKS_PER_SECOND / seconds;
    }
  }
}
