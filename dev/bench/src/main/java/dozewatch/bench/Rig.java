package dozewatch.bench;

import dozewatch.detection.Chunk;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.fleet.Worker;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.function.RunnableWithException;

/** A fresh broker and a job on it, both in this process, for one measurement. */
final class Rig implements AutoCloseable {
  static final int PARTITIONS = 2 * LocalFlink.DEFAULT_PARALLELISM;

  private static final long PATIENCE_NS = TimeUnit.MINUTES.toNanos(10);

  final KafkaAccess kafka;
  private final Lifetime lifetime = new Lifetime();
  private RunnableWithException throwIfStopped = () -> {};

  Rig() throws Exception {
    kafka = withTopics(EmbeddedKafka.temporary(lifetime).address(), Topic.DEFAULT_PREFIX);
  }

  static KafkaAccess withTopics(String broker, String prefix) throws InterruptedException {
    var kafka = new KafkaAccess(broker, prefix, Map.of());
    kafka.createTopics(PARTITIONS);
    return kafka;
  }

  Path scratch(String purpose) throws Exception {
    return lifetime.scratch(purpose);
  }

  /** In the order in which a live fleet would have sent them. */
  void fill(Workload workload, UnaryOperator<Chunk> renaming) {
    try (var publisher = new SamplePublisher(kafka)) {
      for (int index = 0; index < workload.chunks(); index++) {
        for (int driver = 0; driver < workload.drivers(); driver++) {
          publisher.publish(renaming.apply(workload.chunk(driver, index)));
        }
      }
    }
  }

  void startProduction() throws Exception {
    start(env -> DozeJob.define(env, new KafkaEndpoints(kafka), JobSettings.defaults()));
  }

  void start(Consumer<StreamExecutionEnvironment> topology) throws Exception {
    var config = LocalFlink.withoutRestarts(scratch("flink"), LocalFlink.DEFAULT_PARALLELISM);
    LocalFlink flink = lifetime.start(() -> new LocalFlink(config, topology));
    throwIfStopped = flink::throwIfStopped;
    flink.awaitRunning();
  }

  /** Plays {@code live} while {@code other} runs, and puts its alerts' figures for {@code part}. */
  void playBeside(String part, Workload live, Figures figures, Callable<?> other) throws Exception {
    try (var alerts = new TopicReader(kafka, List.of(Topic.ALERTS), false)) {
      var task = new FutureTask<>(other);
      var fleet = new LiveFleet(live, kafka, task::isDone);
      Worker.inBackground("beside-live", task);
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

  void checkEpisodes(Workload.Expected expected) throws Exception {
    checkEpisodes(kafka, throwIfStopped, expected);
  }

  /** A fast wrong run fails here. */
  static void checkEpisodes(
      KafkaAccess kafka, RunnableWithException throwIfStopped, Workload.Expected expected)
      throws Exception {
    List<EpisodeRecord> seen = new ArrayList<>();
    try (var reader = new TopicReader(kafka, List.of(Topic.EPISODES), false)) {
      long lastNs = System.nanoTime();
      long checkpointNs = DozeJob.CHECKPOINT_INTERVAL.toNanos();
      // One checkpoint brings any that are too many. Those that are missing get longer.
      while (System.nanoTime() - lastNs
          < checkpointNs * (seen.size() < expected.episodes().size() ? 30 : 1.5)) {
        throwIfStopped.run();
        for (var record : reader.poll()) {
          seen.add(WireCodec.EPISODES.decode(record.value()));
          lastNs = System.nanoTime();
        }
      }
    }
    if (seen.size() != expected.episodes().size()
        || !new HashSet<>(seen).equals(expected.episodes())) {
      throw new IllegalStateException(
          "the job's %d episodes are not the %d of detect"
              .formatted(seen.size(), expected.episodes().size()));
    }
  }

  /** For sessions whose last chunks have just been sent. */
  void awaitEnded(String session, int drivers) throws Exception {
    try (var statuses = new TopicReader(kafka, List.of(Topic.STATUS), true)) {
      statuses.rewind(Topic.STATUS, Duration.ofSeconds(5));
      Set<String> ended = new HashSet<>();
      while (ended.size() < drivers) {
        throwIfStopped.run();
        for (var record : statuses.poll()) {
          StatusRecord status = WireCodec.STATUS.decode(record.value());
          if (status.getState() == DriverState.ENDED && status.getSession().equals(session)) {
            ended.add(status.getSubject());
          }
        }
      }
    }
  }

  /** Returns how many seconds it took. */
  double await(Callable<Boolean> done) throws Exception {
    long startNs = System.nanoTime();
    while (!done.call()) {
      throwIfStopped.run();
      if (System.nanoTime() - startNs > PATIENCE_NS) {
        throw new IllegalStateException("the job has not finished in ten minutes");
      }
      Thread.sleep(50);
    }
    return secondsSince(startNs);
  }

  static double secondsSince(long startNs) {
    return (double) (System.nanoTime() - startNs) / 1e9;
  }

  @Override
  public void close() {
    lifetime.close();
  }
}
