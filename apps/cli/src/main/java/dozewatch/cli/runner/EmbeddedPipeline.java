package dozewatch.cli.runner;

import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.output.SignalWarnings;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import dozewatch.kafka.TopicReader;
import dozewatch.recordings.drive.Drive;
import dozewatch.replay.Playback;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A broker and the production job, for as long as one command needs them. */
public final class EmbeddedPipeline implements AutoCloseable {
  private static final int PARALLELISM = Math.min(4, LocalFlink.DEFAULT_PARALLELISM);

  private final Lifetime lifetime = new Lifetime();
  private final Console console;
  private final KafkaAccess kafka;
  private final boolean hasEstimators;
  private final LocalFlink flink;

  public EmbeddedPipeline(JobSettings settings, Console console) throws Exception {
    this.console = console;
    hasEstimators = !settings.estimators().isEmpty();
    console.progress("Starting Kafka and Flink...");
    var broker = EmbeddedKafka.temporary(lifetime);
    kafka = new KafkaAccess(broker.address(), Topic.DEFAULT_PREFIX, Map.of());
    kafka.createTopics(PARALLELISM);
    var endpoints = new KafkaEndpoints(kafka);
    var config = LocalFlink.withoutRestarts(lifetime.scratch("flink"), PARALLELISM);
    flink =
        lifetime.start(
            () -> new LocalFlink(config, env -> DozeJob.define(env, endpoints, settings)));
    flink.awaitRunning();
  }

  /** Starts the fleet page on a temporary store, and returns its address. */
  public String serve(Access access) throws Exception {
    var file = new Location.Sqlite(lifetime.scratch("store").resolve("history.db"));
    var keeping =
        new Dashboard.Keeping(
            lifetime.start(() -> Store.openOrCreate(file)), Dashboard.KEEP_CLIPS, console::warn);
    return lifetime.start(() -> new Dashboard(kafka, access, Optional.of(keeping))).address();
  }

  /** Until Ctrl-C. */
  public void await() throws Exception {
    flink.await();
  }

  /** In the order of the drives. */
  public record Played(List<EpisodeRecord> episodes, List<LevelRecord> levels) {}

  /** Returns once the job has committed the last episode. */
  public Played play(List<Drive> drives, Playback playback, Consumer<AlertRecord> alerts)
      throws Exception {
    var results = new Results(drives, alerts);
    var publishing = new FutureTask<>(() -> publish(drives, playback));
    var publisher = new Thread(publishing, "dozewatch-replay");
    publisher.setDaemon(true);
    List<Topic> topics = List.of(Topic.ALERTS, Topic.EPISODES, Topic.STATUS, Topic.DEAD_LETTERS);
    try (var reader = new TopicReader(kafka, topics, false)) {
      publisher.start();
      while (!results.areComplete()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          results.accept(record.topic(), record.value());
        }
        flink.throwIfStopped();
        if (publishing.isDone()) {
          publishing.get();
        }
      }
    } finally {
      publishing.cancel(!results.areComplete());
    }
    return new Played(
        results.bySession.values().stream().flatMap(List::stream).toList(),
        hasEstimators ? levels(List.copyOf(results.bySession.keySet())) : List.of());
  }

  /** They come by another task, which a checkpoint begun after the last status has flushed. */
  private List<LevelRecord> levels(List<List<String>> sessions) throws Exception {
    flink.checkpoint();
    List<LevelRecord> levels = new ArrayList<>();
    try (var reader = new TopicReader(kafka, List.of(Topic.VIGILANCE), false)) {
      while (!reader.hasCaughtUp()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          levels.add(WireCodec.LEVELS.decode(record.value()));
        }
      }
    }
    levels.sort(
        Comparator.<LevelRecord>comparingInt(
                level -> sessions.indexOf(List.of(level.getSubject(), level.getSession())))
            .thenComparing(ResultOutput.LEVEL_ORDER));
    return levels;
  }

  private boolean publish(List<Drive> drives, Playback playback) throws InterruptedException {
    try (var publisher = new SamplePublisher(kafka)) {
      playback.play(drives, publisher::publish, console::error);
    }
    return true;
  }

  @Override
  public void close() {
    lifetime.close();
  }

  /** A session's last status says how many episodes to wait for. */
  private final class Results {
    final Map<List<String>, List<EpisodeRecord>> bySession = new LinkedHashMap<>();
    final SignalWarnings warnings = new SignalWarnings(console);
    final Consumer<AlertRecord> alerts;
    int ended;
    int expected;
    int episodes;
    int cleared;

    Results(List<Drive> drives, Consumer<AlertRecord> alerts) {
      this.alerts = alerts;
      for (Drive drive : drives) {
        bySession.put(
            List.of(drive.session().subject(), drive.session().name()), new ArrayList<>());
      }
    }

    boolean areComplete() {
      return ended == bySession.size() && episodes == expected && cleared == expected;
    }

    void accept(String topic, byte[] value) throws MalformedRecordException {
      if (topic.equals(kafka.topic(Topic.STATUS))) {
        StatusRecord status = WireCodec.STATUS.decode(value);
        warnings.accept(status);
        if (status.getState() == DriverState.ENDED) {
          ended++;
          expected += status.getDozes();
        }
      } else if (topic.equals(kafka.topic(Topic.ALERTS))) {
        AlertRecord alert = WireCodec.ALERTS.decode(value);
        cleared += alert.getKind() == AlertKind.CLEARED ? 1 : 0;
        alerts.accept(alert);
      } else if (topic.equals(kafka.topic(Topic.EPISODES))) {
        EpisodeRecord episode = WireCodec.EPISODES.decode(value);
        episodes++;
        Objects.requireNonNull(bySession.get(List.of(episode.getSubject(), episode.getSession())))
            .add(episode);
      } else {
        throw new MalformedRecordException(
            "the job refused a chunk: " + WireCodec.DEAD_LETTERS.decode(value).getReason());
      }
    }
  }
}
