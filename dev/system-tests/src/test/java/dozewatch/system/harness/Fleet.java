package dozewatch.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.LostHeader;
import dozewatch.kafka.Records;
import dozewatch.kafka.SamplePublisher;
import dozewatch.kafka.TopicReader;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Simulated sessions, what the in-process detector finds in them, and what the topics hold. */
public final class Fleet {
  public final KafkaAccess kafka;
  private final List<List<Chunk>> sessions = new ArrayList<>();

  public Fleet(KafkaAccess kafka) {
    this.kafka = kafka;
  }

  public Fleet simulate(int drivers, double seconds) {
    for (int driver = 0; driver < drivers; driver++) {
      List<Chunk> chunks = new ArrayList<>();
      SimulatedDrive.generate(driver, seconds, 250, 4)
          .as("driver-" + driver, 0)
          .forEachChunk(0.1, chunks::add);
      add(chunks);
    }
    return this;
  }

  public List<Chunk> add(List<Chunk> session) {
    sessions.add(session);
    return session;
  }

  /** Every session's chunks that start in a span of its own time, in order of that time. */
  public List<Chunk> between(double fromS, double toS) {
    return sessions.stream()
        .flatMap(List::stream)
        .filter(chunk -> startS(chunk) >= fromS && startS(chunk) < toS)
        .sorted(Comparator.comparingDouble(Fleet::startS))
        .toList();
  }

  private static double startS(Chunk chunk) {
    return chunk.firstSample() / chunk.session().rateHz();
  }

  public void publish(List<Chunk> chunks) {
    try (var publisher = new SamplePublisher(kafka)) {
      chunks.forEach(publisher::publish);
    }
  }

  public void send(Topic topic, String key, byte[]... values) {
    try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producerProperties())) {
      List<Future<?>> sent = new ArrayList<>();
      for (byte[] value : values) {
        sent.add(
            producer.send(
                new ProducerRecord<>(
                    kafka.topic(topic), key.getBytes(StandardCharsets.UTF_8), value)));
      }
      assertThat(sent).allSatisfy(Future::get);
    }
  }

  public List<byte[]> values(Topic topic) {
    List<byte[]> values = new ArrayList<>();
    try (var reader = new TopicReader(kafka, List.of(topic), false)) {
      while (!reader.hasCaughtUp()) {
        reader.poll().forEach(record -> values.add(record.value()));
      }
    }
    return values;
  }

  /** As a read_committed consumer sees it. */
  public <T extends SpecificRecordBase> List<T> read(Topic topic, WireCodec<T> codec)
      throws Exception {
    List<T> records = new ArrayList<>();
    for (byte[] value : values(topic)) {
      records.add(codec.decodeAnyFormat(value));
    }
    return records;
  }

  public List<AlertRecord> alerts() throws Exception {
    return read(Topic.ALERTS, WireCodec.ALERTS);
  }

  public List<EpisodeRecord> episodes() throws Exception {
    return read(Topic.EPISODES, WireCodec.EPISODES);
  }

  public List<StatusRecord> statuses() throws Exception {
    return read(Topic.STATUS, WireCodec.STATUS);
  }

  /** Says of the last status's session what the job would after ten minutes of silence. */
  public void giveUpLastSession() throws Exception {
    List<StatusRecord> statuses = statuses();
    StatusRecord last = statuses.get(statuses.size() - 1);
    last.setState(DriverState.ENDED);
    var record =
        new ProducerRecord<byte[], byte[]>(
            kafka.topic(Topic.STATUS), WireCodec.STATUS.encode(last));
    LostHeader.addTo(record.headers());
    try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producerProperties())) {
      producer.send(record).get();
    }
  }

  /** As if it were all too long ago for a starting dashboard to read. */
  public void emptyResultTopics() throws Exception {
    try (var admin = kafka.admin();
        var reader =
            new TopicReader(kafka, List.of(Topic.STATUS, Topic.ALERTS, Topic.EPISODES), true)) {
      Map<TopicPartition, RecordsToDelete> ends = new HashMap<>();
      reader.positions().forEach((part, end) -> ends.put(part, RecordsToDelete.beforeOffset(end)));
      admin.deleteRecords(ends).all().get();
    }
  }

  public void awaitAlert(Predicate<AlertRecord> wanted) throws Exception {
    Eventually.holds("an alert", () -> alerts().stream().anyMatch(wanted));
  }

  public List<AlertRecord> expectedAlerts() {
    return sessions.stream()
        .flatMap(s -> Sketch.find(Alert.class, s).stream())
        .map(Records::of)
        .toList();
  }

  /** Each episode exactly once, and each alert at least once. */
  public void assertResultsEqualDetect() throws Exception {
    List<EpisodeRecord> expected =
        sessions.stream()
            .flatMap(s -> Sketch.find(Episode.class, s).stream())
            .map(Records::of)
            .toList();
    Eventually.holds(
        "every session's end",
        () ->
            statuses().stream().filter(s -> s.getState() == DriverState.ENDED).distinct().count()
                >= sessions.size());
    Eventually.holds("every episode", () -> episodes().size() >= expected.size());

    assertThat(episodes())
        .isNotEmpty()
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("model_version")
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(alerts()).containsAll(expectedAlerts());
  }
}
