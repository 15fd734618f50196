package dozewatch.bench;

import dozewatch.detection.Floats;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A fleet at real-time pace, against a broker and a fresh job that each have a process of their
 * own. An alert's latency runs from when its deciding chunk was due, not from when it was sent, so
 * a generator that falls behind counts against the result.
 *
 * @param start the alerts of the job's first two minutes, in which its code is still being compiled
 * @param delays the later ones, in the order in which they came
 * @param end those of the last chunk, with which the whole fleet ends its drives at once
 * @param residentMb the job's resident memory every ten seconds; empty except on Linux
 */
public record Live(
    List<Delay> start,
    List<Delay> delays,
    List<Delay> end,
    long stateBytesPerDriver,
    double garbageBytesPerDriverSecond,
    long longestPauseMs,
    long fullCollections,
    List<Long> residentMb) {
  private static final double SLOW_MS = 120;
  private static final int WARM_UP_S = 20;
  private static final int START_S = 120;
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
    while (counted(workload, expected) < ENOUGH_ALERTS && workload.seconds() < LONGEST_S) {
      double times = Math.min(10, 1.2 * ENOUGH_ALERTS / Math.max(1, counted(workload, expected)));
      workload =
          fleet.sized(fleet.drivers(), (int) Math.min(LONGEST_S, times * workload.seconds()));
      expected = workload.expected();
    }
    return measure(workload, expected);
  }

  private static long counted(Workload workload, Workload.Expected expected) {
    return expected.alerts().values().stream()
        .filter(atS -> atS >= startS(workload) && atS < endS(workload))
        .count();
  }

  /** A short run keeps most of its alerts. */
  private static double startS(Workload workload) {
    return Math.min(START_S, workload.seconds() / 3.0);
  }

  private static double endS(Workload workload) {
    return workload.seconds() - 0.01;
  }

  public static Live measure(Workload workload) throws Exception {
    return measure(workload, workload.expected());
  }

  private static Live measure(Workload workload, Workload.Expected expected) throws Exception {
    try (var rig = Rig.withBrokerApart();
        var alerts = new TopicReader(rig.kafka, List.of(Topic.ALERTS), false)) {
      warmUp(rig.kafka, workload);
      Child job =
          rig.child(
              JobProcess.class,
              rig.kafka.bootstrapServers(),
              String.valueOf(workload.drivers()),
              String.valueOf(workload.chunks()));
      var garbage = new Garbage("generator");
      var fleet = new LiveFleet(workload, rig.kafka, () -> false);
      var sending = fleet.sending;
      List<Delay.Seen> seen = new ArrayList<>();
      List<Long> resident = new ArrayList<>();
      Set<String> due = new HashSet<>(expected.alerts().keySet());
      for (long sampled = 1; !due.isEmpty() || !sending.isDone(); ) {
        for (var record : alerts.poll()) {
          AlertRecord alert = WireCodec.ALERTS.decode(record.value());
          if (!due.remove(alert.getId())) {
            throw new IllegalStateException("the job has raised an alert that detect has not");
          }
          seen.add(fleet.seen(alert, record.timestamp()));
        }
        long elapsedNs = System.nanoTime() - fleet.startNs;
        if (elapsedNs > sampled * MEMORY_EVERY_NS - MEMORY_EVERY_NS / 2) {
          sampled++;
          job.residentMb().ifPresent(resident::add);
        }
        job.throwIfStopped();
        if (sending.isCompletedExceptionally()
            || elapsedNs > workload.chunks() * LiveFleet.CHUNK_NS + MAX_OVERRUN_NS) {
          sending.get(0, TimeUnit.SECONDS);
          throw new IllegalStateException("the job has not raised the alerts of detect");
        }
      }
      Rig.checkEpisodes(rig.kafka, job::throwIfStopped, expected);
      JobProcess.Report report = job.finish(JobProcess.Report.class);
      List<Span> spans =
          Stream.of(report.spans(), garbage.pauses(), rig.finishBroker())
              .flatMap(List::stream)
              .toList();
      List<Span> pauses = spans.stream().filter(span -> span.what().startsWith("job")).toList();
      List<Delay> all = seen.stream().map(it -> it.split(report, spans, fleet.startMs)).toList();
      return new Live(
          between(all, 0, startS(workload)),
          between(all, startS(workload), endS(workload)),
          between(all, endS(workload), Double.POSITIVE_INFINITY),
          report.stateBytes() / workload.drivers(),
          (double) report.garbageBytes() / workload.driverSeconds(),
          pauses.stream().mapToLong(span -> span.toMs() - span.fromMs()).max().orElse(0),
          pauses.stream().filter(span -> span.what().endsWith(Garbage.FULL)).count(),
          resident);
    }
  }

  private static List<Delay> between(List<Delay> delays, double fromS, double toS) {
    return delays.stream().filter(delay -> delay.atS() >= fromS && delay.atS() < toS).toList();
  }

  /** A deployment's brokers and vehicles have been running for long when its job starts. */
  private static void warmUp(KafkaAccess kafka, Workload workload) throws Exception {
    var spare = new KafkaAccess(kafka.bootstrapServers(), "warm-up", Map.of());
    spare.createTopics(Rig.PARTITIONS);
    int seconds = Math.min(WARM_UP_S, workload.seconds() / 5);
    try (var samples = new TopicReader(spare, List.of(Topic.SAMPLES), false)) {
      var fleet = new LiveFleet(workload.sized(workload.drivers(), seconds), spare, () -> false);
      while (!fleet.sending.isDone()) {
        samples.poll();
      }
      fleet.sending.get();
    }
  }

  public double percentileMs(double share) {
    return percentile(delays, Delay::totalMs, share);
  }

  public static double worstMs(List<Delay> some) {
    return percentile(some, Delay::totalMs, 1);
  }

  /** Of one of {@link Delay#PARTS}. */
  public double medianOfPartMs(int part) {
    return percentile(delays, delay -> delay.partsMs().get(part), 0.5);
  }

  /** The median latency of the last third of the alerts, less that of the first. */
  public double lagGrowthMs() {
    int count = delays.size();
    return percentile(delays.subList(2 * count / 3, count), Delay::totalMs, 0.5)
        - percentile(delays.subList(0, count / 3), Delay::totalMs, 0.5);
  }

  /** The slowest 1%, and any others that took more than 120 ms. */
  public List<Delay> slow() {
    double fromMs = Math.min(SLOW_MS, percentileMs(0.99));
    return delays.stream().filter(delay -> delay.totalMs() >= fromMs).toList();
  }

  private static double percentile(List<Delay> some, ToDoubleFunction<Delay> part, double share) {
    return Floats.percentile(some.stream().mapToDouble(part).toArray(), share);
  }
}
