package dozewatch.bench;

import dozewatch.fleet.Worker;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.util.function.RunnableWithException;

/**
 * The main of {@code dev/bench/cluster-faults}. It plays a live fleet while it breaks and mends the
 * {@link Hosts}, and fails if an episode is lost or doubled, or an alert is lost or false.
 */
final class ClusterFaults {
  private static final int DRIVERS = 200;

  /** An alert that was due this shortly before a fault may still be on its way. */
  private static final double LEAD_S = 1;

  /**
   * @param restS from its mending until the next fault
   * @param strike returns what mends it
   */
  private record Fault(
      String name, int seconds, int restS, Callable<RunnableWithException> strike) {
    Fault(String name, int seconds, Callable<RunnableWithException> strike) {
      this(name, seconds, 25, strike);
    }
  }

  /** The first sight of an alert. */
  private record Arrival(double dueS, double lateS) {}

  private ClusterFaults() {}

  public static void main(String[] args) throws Exception {
    Child.endOnFailure();
    var hosts = new Hosts(Path.of(args[0]), Stream.of(args).skip(3).toList());
    List<Fault> faults = faults(hosts);
    var drives = Workload.drivesIn(Path.of(args[2]), System.err::println, System.err::println);
    int seconds = faults.stream().mapToInt(fault -> fault.seconds + fault.restS).sum();
    var workload = Workload.of(drives, DRIVERS, seconds);
    Workload.Expected expected = workload.expected();
    hosts.startJob(args[1]);

    Map<String, Arrival> arrivals = new ConcurrentHashMap<>();
    var fleet = new LiveFleet(workload, hosts.kafka, () -> false);
    var watching = new FutureTask<>(() -> watch(hosts.kafka, fleet, expected, arrivals));
    Worker.inBackground("alerts", watching);
    List<String> lines = new ArrayList<>();
    List<Double> startsS = new ArrayList<>();
    for (Fault fault : faults) {
      System.err.println(Instant.now() + " " + fault.name);
      if (!hosts.hasAllTaskManagers()) {
        throw new IllegalStateException("a task manager is still missing after the last fault");
      }
      int restoredBefore = hosts.checkpointCounts().path("restored").asInt();
      startsS.add(fleet.elapsedS() - LEAD_S);
      RunnableWithException mend = fault.strike.call();
      TimeUnit.SECONDS.sleep(fault.seconds);
      mend.run();
      TimeUnit.SECONDS.sleep(fault.restS);
      int restarts = hosts.checkpointCounts().path("restored").asInt() - restoredBefore;
      lines.add(fault.name + "\t" + restarts);
    }
    startsS.add(Double.POSITIVE_INFINITY);
    long strays = watching.get(2, TimeUnit.MINUTES);

    System.out.println("fault\trestarts\talerts\tlatest_s");
    for (int i = 0; i < faults.size(); i++) {
      double fromS = startsS.get(i);
      double toS = startsS.get(i + 1);
      DoubleSummaryStatistics late =
          arrivals.values().stream()
              .filter(arrival -> arrival.dueS >= fromS && arrival.dueS < toS)
              .collect(Collectors.summarizingDouble(Arrival::lateS));
      System.out.printf(
          Locale.ROOT, "%s\t%d\t%.1f%n", lines.get(i), late.getCount(), late.getMax());
    }
    Rig.checkEpisodes(hosts.kafka, () -> {}, expected);
    if (strays > 0) {
      throw new IllegalStateException(strays + " alerts are not those of detect");
    }
    System.out.printf(
        "All %d alerts came, and each of %d episodes once.%n",
        arrivals.size(), expected.episodes().size());
  }

  /** Each lasts longer than its alerts may stop, so that mending it cannot be what resumes them. */
  private static List<Fault> faults(Hosts hosts) {
    return List.of(
        new Fault("none", 0, () -> () -> {}),
        // On busy cores, a new task manager can take a minute to join.
        new Fault("task manager killed", 20, 80, () -> kill(hosts, hosts.busiestTaskManager())),
        new Fault(
            "task manager frozen",
            35,
            () -> {
              int host = hosts.busiestTaskManager();
              hosts.signal(host, "STOP");
              return () -> hosts.signal(host, "CONT");
            }),
        new Fault(
            "task manager cut off",
            35,
            () -> {
              int host = hosts.busiestTaskManager();
              hosts.connect(host, false);
              return () -> hosts.connect(host, true);
            }),
        new Fault("partition's leader killed", 25, () -> kill(hosts, hosts.leaderOfSamples())),
        new Fault("checkpoint disk full", 30, () -> fill(hosts)));
  }

  private static RunnableWithException kill(Hosts hosts, int host) throws Exception {
    hosts.signal(host, "KILL");
    return () -> hosts.start(host);
  }

  private static RunnableWithException fill(Hosts hosts) throws IOException {
    Path filler = hosts.checkpoints.resolve("filler");
    int failedBefore = hosts.checkpointCounts().path("failed").asInt();
    // Again and again, since a checkpoint that is discarded gives room back.
    var filling = Executors.newSingleThreadScheduledExecutor();
    var unused = filling.scheduleWithFixedDelay(() -> grow(filler), 0, 200, TimeUnit.MILLISECONDS);
    return () -> {
      filling.shutdown();
      filling.awaitTermination(1, TimeUnit.MINUTES);
      Files.delete(filler);
      if (hosts.checkpointCounts().path("failed").asInt() == failedBefore) {
        throw new IllegalStateException("the full disk has failed no checkpoint");
      }
    };
  }

  private static void grow(Path file) {
    try (var out =
        Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      while (true) {
        out.write(new byte[65_536]);
      }
    } catch (IOException e) {
      // The disk is full.
    }
  }

  /** Until all of {@code detect}'s alerts are in. Returns how many others came. */
  private static long watch(
      KafkaAccess kafka, LiveFleet fleet, Workload.Expected expected, Map<String, Arrival> arrivals)
      throws Exception {
    Set<String> strays = new HashSet<>();
    try (var alerts = new TopicReader(kafka, List.of(Topic.ALERTS), false)) {
      while (arrivals.size() < expected.alerts().size() || !fleet.sending.isDone()) {
        for (var record : alerts.poll()) {
          AlertRecord alert = WireCodec.ALERTS.decode(record.value());
          double lateS = fleet.latencyMs(alert.getSubject(), alert.getAt()) / 1000;
          if (expected.alerts().containsKey(alert.getId())) {
            arrivals.putIfAbsent(alert.getId(), new Arrival(fleet.elapsedS() - lateS, lateS));
          } else if (strays.add(alert.getId())) {
            System.err.printf(
                "At %.0f s, an alert that detect has not: %s%n", fleet.elapsedS(), alert.getId());
          }
        }
        if (fleet.sending.isDone()) {
          fleet.sending.get();
        }
      }
    }
    return strays.size();
  }
}
