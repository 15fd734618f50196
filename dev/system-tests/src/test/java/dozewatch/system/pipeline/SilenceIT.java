package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.LostHeader;
import dozewatch.kafka.Records;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Silence is reported whatever else goes on in Kafka, and never invented. */
@Tag("slow")
class SilenceIT {
  @TempDir static Path folder;
  private static EmbeddedKafka broker;

  private final List<Chunk> chunks = new Sketch(60, 250).doze(5, 5.5, 55, 55).chunks();

  @BeforeAll
  static void start() throws Exception {
    broker = new EmbeddedKafka(folder.resolve("kafka"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static void awaitSilence(Fleet fleet) throws Exception {
    Eventually.holds(
        "SILENT",
        () -> fleet.statuses().stream().anyMatch(s -> s.getState() == DriverState.SILENT));
  }

  private static KafkaProducer<String, byte[]> producer(Fleet fleet, Map<String, String> more) {
    Properties properties = fleet.kafka.properties();
    properties.putAll(more);
    return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  private static ProducerRecord<String, byte[]> record(
      Fleet fleet, int partition, String key, Chunk chunk) {
    return new ProducerRecord<>(
        fleet.kafka.topic(Topic.SAMPLES),
        partition,
        key,
        WireCodec.SAMPLES.encode(Records.of(chunk)));
  }

  /** One partition for two readers, so that one is idle. */
  @Test
  void itWaitsForNoCheckpoint() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "uncheckpointed", 1);
    var rarely =
        Map.of(
            "execution.checkpointing.interval",
            "10h",
            "execution.checkpointing.min-pause",
            "10h",
            "execution.checkpointing.unaligned.enabled",
            "true");
    try (var job = LocalStack.job(fleet, folder, rarely)) {
      fleet.publish(chunks.subList(0, 80));

      fleet.awaitAlert(alert -> alert.getKind() == AlertKind.SIGNAL_LOST);
      assertThat(job.checkpoints().getCounts().getNumberOfCompletedCheckpoints()).isZero();
    }
  }

  @Test
  void anotherConsumerMayUseTheJobsGroup() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "rival", 2);
    Properties properties = fleet.kafka.properties();
    properties.putAll(Map.of("group.id", "rival.job", "enable.auto.commit", "false"));
    var bytes = new ByteArrayDeserializer();
    try (var rival = new KafkaConsumer<>(properties, bytes, bytes)) {
      rival.subscribe(List.of(fleet.kafka.topic(Topic.SAMPLES)));
      Eventually.holds(
          "the rival's turn",
          () -> rival.poll(Duration.ZERO).isEmpty() && !rival.assignment().isEmpty());
      try (var job = LocalStack.job(fleet, folder, Map.of())) {
        fleet.publish(chunks.subList(0, 80));

        awaitSilence(fleet);
        job.throwIfStopped();
      }
    }
  }

  @Test
  void aProducerMayUseTransactions() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "transactional", 2);
    try (var job = LocalStack.job(fleet, folder, Map.of());
        var producer = producer(fleet, Map.of("transactional.id", "truck"))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (Chunk chunk : chunks.subList(0, 80)) {
        producer.send(record(fleet, 0, "anna", chunk)).get();
      }
      producer.commitTransaction();

      awaitSilence(fleet);
      job.throwIfStopped();
    }
  }

  @Test
  void retentionMayOverrunAPartitionThatIsThenQuiet() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "overrun", 1);
    String savepoint;
    try (var job = LocalStack.job(fleet, folder, Map.of())) {
      fleet.publish(chunks.subList(0, 80));
      fleet.awaitAlert(alert -> true);
      savepoint = job.stopWithSavepoint(folder);
    }
    fleet.publish(chunks.subList(80, 100));
    try (Admin admin = fleet.kafka.admin()) {
      admin
          .deleteRecords(
              Map.of(new TopicPartition("overrun.samples", 0), RecordsToDelete.beforeOffset(100)))
          .all()
          .get();
    }

    try (var job =
        LocalStack.job(fleet, folder, Map.of("execution.state-recovery.path", savepoint))) {
      awaitSilence(fleet);
      job.throwIfStopped();
    }
  }

  @Test
  void aDriverWhoMovesToANewPartitionIsNotSilent() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "grown", 1);
    // Found so late that the wait for it is what keeps the driver from being called silent.
    var slowToFind =
        new Fleet(
            new KafkaAccess(
                broker.address(), "grown", Map.of("partition.discovery.interval.ms", "10000")));
    try (var job = LocalStack.job(slowToFind, folder, Map.of());
        Admin admin = fleet.kafka.admin()) {
      fleet.publish(chunks.subList(0, 80));
      fleet.awaitAlert(alert -> true);
      admin.createPartitions(Map.of("grown.samples", NewPartitions.increaseTo(2))).all().get();
      try (var producer = producer(fleet, Map.of())) {
        for (Chunk chunk : chunks.subList(80, chunks.size())) {
          producer.send(record(fleet, 1, "anna", chunk)).get();
        }
      }
      fleet.add(chunks);
      fleet.assertResultsEqualDetect();
      job.throwIfStopped();
    }

    assertThat(fleet.statuses()).map(StatusRecord::getState).doesNotContain(DriverState.SILENT);
    assertThat(fleet.alerts()).map(AlertRecord::getKind).doesNotContain(AlertKind.SIGNAL_LOST);
  }

  @Test
  void aSixteenBitCounterStartsANewSessionAndTheOldOneIsMarkedLost() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "wrapped", 1);
    fleet.publish(
        new Sketch(290, 250)
            .blinking(2, 270).doze(275, 275.5, 280, 280).chunks().stream()
                .map(
                    c ->
                        new Chunk(
                            c.session(), c.firstSample() & 0xFFFF, c.veog(), c.eeg(), c.last()))
                .toList());

    try (var job = LocalStack.job(fleet, folder, Map.of());
        var statuses = new TopicReader(fleet.kafka, List.of(Topic.STATUS), false)) {
      List<Boolean> endsLost = new ArrayList<>();
      Eventually.holds(
          "both ends",
          () -> {
            for (var record : statuses.poll()) {
              if (WireCodec.STATUS.decode(record.value()).getState() == DriverState.ENDED) {
                endsLost.add(LostHeader.isIn(record.headers()));
              }
            }
            return endsLost.size() == 2;
          });
      assertThat(endsLost).containsExactly(true, false);
      job.throwIfStopped();
    }
    assertThat(fleet.alerts())
        .filteredOn(alert -> alert.getKind() == AlertKind.EYES_CLOSED)
        .singleElement()
        .extracting(alert -> Duration.between(chunks.get(0).session().utc(0), alert.getAtUtc()))
        .satisfies(at -> assertThat(at.toSeconds()).isBetween(275L, 278L));
  }

  @Test
  void chunksWithNoKeyGetAWarning() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "unkeyed", 2);
    try (var producer = producer(fleet, Map.of())) {
      producer.send(record(fleet, 0, null, chunks.get(0))).get();
    }

    try (var job =
        Launched.dozewatch(
            folder, "job", "--bootstrap-servers", broker.address(), "--topic-prefix=unkeyed")) {
      assertThat(job.awaitText("have no key").err())
          .contains("\"anna\"", "subject as the Kafka key");
    }
  }
}
