package dozewatch.bench;

import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.util.List;

/** Driver-seconds per second while a job drains a filled topic, from its tasks' start. */
public final class Drain {
  private Drain() {}

  public static void production(Workload workload, Figures figures) throws Exception {
    Workload.Expected expected = workload.expected();
    try (var rig = new Rig();
        var status = new TopicReader(rig.kafka, List.of(Topic.STATUS), false)) {
      rig.fill(workload, chunk -> chunk);
      rig.startProduction();
      double seconds = rig.await(() -> status.size() >= expected.statuses());
      rig.checkEpisodes(expected);
      figures.put("pipeline", workload.driverSeconds() / seconds);
      figures.put("windows_scored_share", expected.scoredShare());
    }
  }

  public static void transport(Workload workload, Figures figures) throws Exception {
    try (var rig = new Rig()) {
      rig.fill(workload, chunk -> chunk);
      TransportJob.CHUNKS.reset();
      rig.start(env -> TransportJob.define(env, rig.kafka));
      long chunks = (long) workload.chunks() * workload.drivers();
      double seconds = rig.await(() -> TransportJob.CHUNKS.sum() >= chunks);
      figures.put("transport", workload.driverSeconds() / seconds);
    }
  }

  public static void textbook(Workload wanted, Figures figures) throws Exception {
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
      figures.put(
          "textbook", (double) TextbookJob.WINDOWS.sum() / Workload.CHUNKS_PER_SECOND / seconds);
    }
  }
}
