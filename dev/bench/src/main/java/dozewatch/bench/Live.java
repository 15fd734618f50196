package dozewatch.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dozewatch.detection.Floats;
import dozewatch.embedded.Lifetime;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A fleet at real-time pace, against a broker and a fresh job that each have a process of their
 * own. An alert's latency runs from when its deciding chunk was due, not from when it was sent, so
 * a generator that falls behind counts against the result.
 */
public final class Live {
  public static final String SLOW_ALERTS = "live_slow_alerts";

  private static final double SLOW_MS = 120;
  private static final int WARM_UP_S = 20;

  /** The job's code is still being compiled for this long. */
  private static final int START_S = 120;

  private static final long MEMORY_EVERY_NS = TimeUnit.SECONDS.toNanos(10);
  private static final long MAX_OVERRUN_NS = TimeUnit.MINUTES.toNanos(10);

  /** Fewer cannot give a 99th percentile. */
  private static final int ENOUGH_ALERTS = 1000;

  public static final int USUAL_S = 40;
  private static final int LONGEST_S = 1800;

  private Live() {}

  /** Without {@code seconds}, for as long as it takes to raise enough alerts. */
  public static void measure(
      Workload fleet, Optional<Integer> seconds, Figures figures, Consumer<String> warn)
      throws Exception {
    Workload workload = fleet.sized(fleet.drivers(), seconds.orElse(USUAL_S));
    Workload.Expected expected = workload.expected();
    while (seconds.isEmpty()
        && counted(workload, expected) < ENOUGH_ALERTS
        && workload.seconds() < LONGEST_S) {
      double times = Math.min(10, 1.2 * ENOUGH_ALERTS / Math.max(1, counted(workload, expected)));
      workload =
          fleet.sized(fleet.drivers(), (int) Math.min(LONGEST_S, times * workload.seconds()));
      expected = workload.expected();
    }
    try (var lifetime = new Lifetime()) {
      play(workload, expected, lifetime, figures);
    }
    int alerts = figures.json().path("live_alerts").asInt();
    if (alerts < ENOUGH_ALERTS) {
      warn.accept(
          "live_p99_ms rests on only %d alerts. Play more drivers, or for longer."
              .formatted(alerts));
    }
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

  /** With the last chunk, the whole fleet ends its drives at once. */
  private static double endS(Workload workload) {
    return workload.seconds() - 0.01;
  }

  private static void play(
      Workload workload, Workload.Expected expected, Lifetime lifetime, Figures figures)
      throws Exception {
    Child broker = Child.start(lifetime, BrokerProcess.class);
    KafkaAccess kafka = Rig.withTopics(broker.greeting, Topic.DEFAULT_PREFIX);
    try (var alerts = new TopicReader(kafka, List.of(Topic.ALERTS), false)) {
      warmUp(Rig.withTopics(broker.greeting, "warm-up"), workload);
      Child job =
          Child.start(
              lifetime,
              JobProcess.class,
              broker.greeting,
              String.valueOf(workload.drivers()),
              String.valueOf(workload.chunks()));
      var garbage = new Garbage("generator");
      var fleet = new LiveFleet(workload, kafka, () -> false);
      List<Delay.Seen> seen = new ArrayList<>();
      List<Long> resident = new ArrayList<>();
      Set<String> due = new HashSet<>(expected.alerts().keySet());
      for (long sampled = 1; !due.isEmpty() || !fleet.sending.isDone(); ) {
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
        if (fleet.sending.isCompletedExceptionally()
            || elapsedNs > workload.chunks() * LiveFleet.CHUNK_NS + MAX_OVERRUN_NS) {
          fleet.sending.get(0, TimeUnit.SECONDS);
          throw new IllegalStateException("the job has not raised the alerts of detect");
        }
      }
      Rig.checkEpisodes(kafka, job::throwIfStopped, expected);
      JobProcess.Report report = job.finish(JobProcess.Report.class);
      List<Span> spans =
          Stream.of(report.spans(), garbage.pauses(), List.of(broker.finish(Span[].class)))
              .flatMap(List::stream)
              .toList();
      List<Delay> all = seen.stream().map(it -> it.split(report, spans, fleet.startMs)).toList();
      putLatencies(all, workload, figures);
      report.describe(workload, figures);
      resident.forEach(figures.json().putArray("live_resident_mb")::add);
      putSlow(between(all, startS(workload), endS(workload)), figures.json().putArray(SLOW_ALERTS));
    }
  }

  private static List<Delay> between(List<Delay> delays, double fromS, double toS) {
    return delays.stream().filter(delay -> delay.atS() >= fromS && delay.atS() < toS).toList();
  }

  /** A deployment's brokers and vehicles have been running for long when its job starts. */
  private static void warmUp(KafkaAccess spare, Workload workload) throws Exception {
    int seconds = Math.min(WARM_UP_S, workload.seconds() / 5);
    try (var samples = new TopicReader(spare, List.of(Topic.SAMPLES), false)) {
      var fleet = new LiveFleet(workload.sized(workload.drivers(), seconds), spare, () -> false);
      while (!fleet.sending.isDone()) {
        samples.poll();
      }
      fleet.sending.get();
    }
  }

  /** The alerts are in the order in which they came. */
  private static void putLatencies(List<Delay> all, Workload workload, Figures figures) {
    List<Delay> start = between(all, 0, startS(workload));
    List<Delay> delays = between(all, startS(workload), endS(workload));
    List<Delay> end = between(all, endS(workload), Double.POSITIVE_INFINITY);
    int count = delays.size();
    figures.put("live_drivers", workload.drivers()).put("live_alerts", count);
    figures.put("live_p50_ms", percentile(delays, Delay::totalMs, 0.5));
    figures.put("live_p99_ms", percentile(delays, Delay::totalMs, 0.99));
    figures.put("live_p999_ms", percentile(delays, Delay::totalMs, 0.999));
    figures.put("live_start_worst_ms", percentile(start, Delay::totalMs, 1));
    figures.put("live_end_worst_ms", percentile(end, Delay::totalMs, 1));
    double firstThirdMs = percentile(delays.subList(0, count / 3), Delay::totalMs, 0.5);
    double lastThirdMs = percentile(delays.subList(2 * count / 3, count), Delay::totalMs, 0.5);
    figures.put("live_lag_growth_ms", lastThirdMs - firstThirdMs);
    for (String part : Delay.PARTS) {
      int index = Delay.PARTS.indexOf(part);
      figures.put(
          "live_p50_" + part + "_ms", percentile(delays, it -> it.partsMs().get(index), 0.5));
    }
  }

  /** The slowest 1%, and any others that took more than 120 ms. */
  private static void putSlow(List<Delay> delays, ArrayNode rows) {
    double fromMs = Math.min(SLOW_MS, percentile(delays, Delay::totalMs, 0.99));
    delays.stream()
        .filter(delay -> delay.totalMs() >= fromMs)
        .forEach(delay -> delay.describe(new Figures(rows.addObject())));
  }

  private static double percentile(List<Delay> some, ToDoubleFunction<Delay> part, double share) {
    return Floats.percentile(some.stream().mapToDouble(part).toArray(), share);
  }
}
