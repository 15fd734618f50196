package dozewatch.bench;

import dozewatch.detection.Floats;
import dozewatch.embedded.LocalFlink;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A fleet at real-time pace. An alert's latency runs from when its deciding chunk was due, not from
 * when it was sent, so a generator that falls behind counts against the result.
 *
 * @param lagGrowthMs the median latency of the last third of the alerts, less that of the first
 * @param residentMb the process's resident memory every ten seconds; empty except on Linux
 */
public record Live(
    int alerts,
    double medianMs,
    double p99Ms,
    double lagGrowthMs,
    long stateBytesPerDriver,
    List<Long> residentMb) {

  private static final long MEMORY_EVERY_NS = TimeUnit.SECONDS.toNanos(10);
  private static final long MAX_OVERRUN_NS = TimeUnit.MINUTES.toNanos(10);

  /** Fewer cannot give a 99th percentile. */
  public static final int ENOUGH_ALERTS = 1000;

  public static final int USUAL_S = 40;
  private static final int LONGEST_S = 1800;

  /** For as long as it takes to raise enough alerts. */
  public static Live measureEnough(Workload fleet) throws Exception {
    Workload workload = fleet.sized(fleet.drivers(), USUAL_S);
    Workload.Expected expected = workload.expected();
    while (expected.alerts() < ENOUGH_ALERTS && workload.seconds() < LONGEST_S) {
      double times = Math.min(10, 1.2 * ENOUGH_ALERTS / Math.max(1, expected.alerts()));
      workload =
          fleet.sized(fleet.drivers(), (int) Math.min(LONGEST_S, times * workload.seconds()));
      expected = workload.expected();
    }
    return measure(workload, expected);
  }

  public static Live measure(Workload workload) throws Exception {
    return measure(workload, workload.expected());
  }

  private static Live measure(Workload workload, Workload.Expected expected) throws Exception {
    try (var rig = new Rig();
        var alerts = new TopicReader(rig.kafka, List.of(Topic.ALERTS), false)) {
      LocalFlink flink = rig.startProduction();
      var fleet = new LiveFleet(workload, rig, () -> false);
      long startNs = fleet.startNs;
      var sending = fleet.sending;
      List<Double> latencies = new ArrayList<>();
      List<Long> resident = new ArrayList<>();
      long stateBytes = 0;
      for (long sampled = 1; latencies.size() < expected.alerts() || !sending.isDone(); ) {
        for (var record : alerts.poll()) {
          latencies.add(fleet.latencyMs(WireCodec.ALERTS.decode(record.value())));
        }
        if (System.nanoTime() - startNs > sampled * MEMORY_EVERY_NS - MEMORY_EVERY_NS / 2) {
          sampled++;
          addResidentMb(resident);
          stateBytes =
              Math.max(
                  stateBytes,
                  flink.checkpoints().getSummaryStats().getStateSizeStats().getMaximum());
        }
        flink.throwIfStopped();
        if (sending.isCompletedExceptionally()
            || System.nanoTime() - startNs
                > workload.chunks() * LiveFleet.CHUNK_NS + MAX_OVERRUN_NS) {
          sending.get(0, TimeUnit.SECONDS);
          throw new IllegalStateException("the job has not raised the alerts of detect");
        }
      }
      rig.checkEpisodes(flink, expected);
      int count = latencies.size();
      return new Live(
          count,
          percentile(latencies, 0.5),
          percentile(latencies, 0.99),
          percentile(latencies.subList(2 * count / 3, count), 0.5)
              - percentile(latencies.subList(0, count / 3), 0.5),
          stateBytes / workload.drivers(),
          resident);
    }
  }

  private static double percentile(List<Double> values, double share) {
    return Floats.percentile(values.stream().mapToDouble(value -> value).toArray(), share);
  }

  private static void addResidentMb(List<Long> samples) throws IOException {
    Path status = Path.of("/proc/self/status");
    if (Files.exists(status)) {
      Files.readAllLines(status).stream()
          .filter(line -> line.startsWith("VmRSS:"))
          .forEach(line -> samples.add(Long.parseLong(line.replaceAll("\\D", "")) / 1024));
    }
  }
}
