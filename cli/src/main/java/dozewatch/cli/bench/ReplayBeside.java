package dozewatch.cli.bench;

import dozewatch.cli.embedded.LocalFlink;
import dozewatch.cli.options.PaceOptions;
import dozewatch.detection.Session;
import dozewatch.kafka.TopicReader;
import dozewatch.replay.FleetPublisher;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;

/**
 * A flat-out replay, first alone and then beside live drivers.
 *
 * @param worstLiveMs the latest of the live alerts that came while the replay ran
 */
public record ReplayBeside(
    double speedAlone, double speedBeside, int liveAlerts, double worstLiveMs) {
  private static final int REPLAYED_DRIVERS = 20;

  /**
   * @param live must outlast the replay
   */
  public static ReplayBeside measure(Workload live, int replaySeconds) throws Exception {
    Workload history = live.sized(1, replaySeconds);
    double alone;
    try (var rig = new Rig()) {
      alone = replay(history, rig, rig.startProduction());
    }
    try (var rig = new Rig();
        var alerts = new TopicReader(rig.kafka, List.of(Topic.ALERTS), false)) {
      LocalFlink flink = rig.startProduction();
      var replaying = new FutureTask<>(() -> replay(history, rig, flink));
      var fleet = new LiveFleet(live, rig, replaying::isDone);
      var thread = new Thread(replaying, "dozewatch-replay");
      thread.setDaemon(true);
      thread.start();
      List<Double> latencies = new ArrayList<>();
      while (!fleet.sending.isDone()) {
        for (var record : alerts.poll()) {
          AlertRecord alert = WireCodec.ALERTS.decode(record.value());
          if (alert.getSession().equals(Workload.SESSION)) {
            latencies.add(fleet.latencyMs(alert));
          }
        }
      }
      fleet.sending.get();
      return new ReplayBeside(
          alone,
          replaying.get(),
          latencies.size(),
          latencies.stream().mapToDouble(ms -> ms).max().orElse(Double.NaN));
    }
  }

  /** As {@code replay --speed max}, until the job has ended the last session. */
  private static double replay(Workload history, Rig rig, LocalFlink flink) throws Exception {
    var session = new Session("old", "history", 0, history.chunk(0, 0).session().rateHz(), true);
    long startNs = System.nanoTime();
    try (var publisher =
        new FleetPublisher(
            rig.kafka,
            REPLAYED_DRIVERS,
            PaceOptions.FLAT_OUT,
            notice -> {
              throw new IllegalStateException(notice);
            })) {
      for (int index = 0; index < history.chunks(); index += Workload.CHUNKS_PER_SECOND) {
        publisher.publish(history.span(0, index, Workload.CHUNKS_PER_SECOND).in(session));
      }
    }
    try (var statuses = new TopicReader(rig.kafka, List.of(Topic.STATUS), true)) {
      statuses.rewind(Topic.STATUS, Duration.ofSeconds(5));
      Set<String> ended = new HashSet<>();
      while (ended.size() < REPLAYED_DRIVERS) {
        flink.throwIfStopped();
        for (var record : statuses.poll()) {
          StatusRecord status = WireCodec.STATUS.decode(record.value());
          if (status.getState() == DriverState.ENDED
              && status.getSession().equals(session.name())) {
            ended.add(status.getSubject());
          }
        }
      }
    }
    return history.driverSeconds()
        * REPLAYED_DRIVERS
        * 1e9
        / (double) (System.nanoTime() - startNs);
  }
}
