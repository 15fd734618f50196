package dozewatch.bench;

import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A fresh broker, and a job on it, for one measurement. */
final class Rig implements AutoCloseable {
  static final int PARTITIONS = 2 * LocalFlink.DEFAULT_PARALLELISM;

  private static final long PATIENCE_NS = TimeUnit.MINUTES.toNanos(10);

  final KafkaAccess kafka;
  private final Lifetime lifetime = new Lifetime();

  Rig() throws Exception {
    var broker = EmbeddedKafka.temporary(lifetime);
    kafka = new KafkaAccess(broker.address(), Topic.DEFAULT_PREFIX, Map.of());
    kafka.createTopics(PARTITIONS);
  }

  Path scratch(String purpose) throws Exception {
    return lifetime.scratch(purpose);
  }

  SamplePublisher publisher() {
    return new SamplePublisher(kafka);
  }

  /** In the order in which a live fleet would have sent them. */
  void fill(Workload workload) {
    try (SamplePublisher publisher = publisher()) {
      for (int index = 0; index < workload.chunks(); index++) {
        for (int driver = 0; driver < workload.drivers(); driver++) {
          publisher.publish(workload.chunk(driver, index));
        }
      }
    }
  }

  LocalFlink startProduction() throws Exception {
    return start(env -> DozeJob.define(env, new KafkaEndpoints(kafka), JobSettings.defaults()));
  }

  LocalFlink start(Consumer<StreamExecutionEnvironment> topology) throws Exception {
    var config =
        LocalFlink.configuration(lifetime.scratch("flink"), LocalFlink.DEFAULT_PARALLELISM);
    LocalFlink flink =
        lifetime.start(() -> new LocalFlink(LocalFlink.withoutRestarts(config), topology));
    flink.awaitRunning();
    return flink;
  }

  /** A fast wrong run fails here. */
  void checkEpisodes(LocalFlink flink, Workload.Expected expected) throws Exception {
    List<EpisodeRecord> seen = new ArrayList<>();
    try (var reader = new TopicReader(kafka, List.of(Topic.EPISODES), false)) {
      long checkpoints = flink.checkpoints().getCounts().getNumberOfCompletedCheckpoints();
      await(
          flink,
          () -> {
            for (var record : reader.poll()) {
              seen.add(WireCodec.EPISODES.decode(record.value()));
            }
            return flink.checkpoints().getCounts().getNumberOfCompletedCheckpoints()
                > checkpoints + (seen.size() >= expected.episodes().size() ? 0 : 5);
          });
    }
    if (seen.size() != expected.episodes().size()
        || !new HashSet<>(seen).equals(expected.episodes())) {
      throw new IllegalStateException(
          "the job's %d episodes are not the %d of detect"
              .formatted(seen.size(), expected.episodes().size()));
    }
  }

  /** For sessions whose last chunks have just been sent. */
  void awaitEnded(LocalFlink flink, String session, int drivers) throws Exception {
    try (var statuses = new TopicReader(kafka, List.of(Topic.STATUS), true)) {
      statuses.rewind(Topic.STATUS, Duration.ofSeconds(5));
      Set<String> ended = new HashSet<>();
      while (ended.size() < drivers) {
        flink.throwIfStopped();
        for (var record : statuses.poll()) {
          StatusRecord status = WireCodec.STATUS.decode(record.value());
          if (status.getState() == DriverState.ENDED && status.getSession().equals(session)) {
            ended.add(status.getSubject());
          }
        }
      }
    }
  }

  static void await(LocalFlink flink, Callable<Boolean> done) throws Exception {
    long startNs = System.nanoTime();
    while (!done.call()) {
      flink.throwIfStopped();
      if (System.nanoTime() - startNs > PATIENCE_NS) {
        throw new IllegalStateException("the job has not finished in ten minutes");
      }
      Thread.sleep(50);
    }
  }

  @Override
  public void close() {
    lifetime.close();
  }
}
