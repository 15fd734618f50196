package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.Records;
import dozewatch.kafka.TopicClock;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What befalls one partition, or the whole samples topic, leaves no driver unreported. */
@Tag("slow")
class PartitionsIT {
  private static final List<Chunk> DRIVE = new Sketch(30, 250).doze(5, 5.5, 25, 25).chunks();

  @TempDir Path folder;

  /** Each driver's samples stop with the eyes shut. */
  private static List<Chunk> cutOff(String... subjects) {
    return Stream.of(subjects)
        .flatMap(name -> DRIVE.stream().limit(80).map(c -> c.in(c.session().forSubject(name))))
        .toList();
  }

  private static List<String> alerted(Fleet fleet, AlertKind kind) throws Exception {
    return fleet.alerts().stream()
        .filter(alert -> alert.getKind() == kind)
        .map(AlertRecord::getSubject)
        .toList();
  }

  private static void await(Fleet fleet, AlertKind kind, String... subjects) throws Exception {
    Eventually.holds(kind.name(), () -> alerted(fleet, kind).containsAll(List.of(subjects)));
  }

  private static void deleteSamples(Fleet fleet) throws Exception {
    try (Admin admin = fleet.kafka.admin()) {
      admin.deleteTopics(List.of(fleet.kafka.topic(Topic.SAMPLES))).all().get();
    }
  }

  /** As an operator would, with no settings. */
  private static void createSamples(Fleet fleet, int partitions) throws Exception {
    var topic = new NewTopic(fleet.kafka.topic(Topic.SAMPLES), partitions, (short) 1);
    try (Admin admin = fleet.kafka.admin()) {
      admin.createTopics(List.of(topic)).all().get();
    }
  }

  @Test
  void aDepotGoesOnWhenItsSamplesAreDeletedAndComeBackWithFewerPartitions() throws Exception {
    List<Integer> ports = EmbeddedKafka.freePorts(2);
    List<Object> serve =
        List.of(
            "serve", folder.resolve("depot"), "--port", ports.get(0), "--kafka-port", ports.get(1));
    var fleet =
        new Fleet(new KafkaAccess("127.0.0.1:" + ports.get(1), Topic.DEFAULT_PREFIX, Map.of()));
    String[] before = {"a", "b", "c", "d", "e", "f"};
    String[] after = {"g", "h", "i", "j", "k", "l"};
    try (var depot = Launched.dozewatch(folder, serve).awaitText("Ctrl-C")) {
      fleet.publish(cutOff(before));
      await(fleet, AlertKind.EYES_CLOSED, before);

      deleteSamples(fleet);
      depot.awaitText("dozewatch.samples was deleted");
      createSamples(fleet, 2);
      depot.awaitText("That is mended");
      fleet.publish(cutOff(after));

      await(fleet, AlertKind.SIGNAL_LOST, before);
      await(fleet, AlertKind.SIGNAL_LOST, after);
      assertThat(TopicClock.fault(fleet.kafka)).isEmpty();
      assertThat(depot.stop().err()).doesNotContain("the job failed", "Exception");
    }
    try (var depot = Launched.dozewatch(folder, serve).awaitText("Ctrl-C")) {
      fleet.publish(cutOff("m", "n"));
      await(fleet, AlertKind.SIGNAL_LOST, "m", "n");
      assertThat(depot.err()).doesNotContain("warning");
    }
  }

  @Test
  void aTopicMadeByHandWhileTheJobWasDownIsReadFromItsStartAndItsClockIsNamed() throws Exception {
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"))) {
      Fleet fleet = LocalStack.topics(broker.address(), "remade", 1);
      String savepoint;
      try (var job = LocalStack.job(fleet, folder, Map.of())) {
        fleet.publish(cutOff("anna"));
        await(fleet, AlertKind.EYES_CLOSED, "anna");
        savepoint = job.stopWithSavepoint(folder);
      }
      deleteSamples(fleet);
      createSamples(fleet, 1);
      // So many that the old offset exists here too, just after the last of bo's.
      fleet.publish(cutOff("bo", "cy"));

      try (var job =
          Launched.dozewatch(
              folder,
              List.of("job", "--bootstrap-servers", broker.address(), "--topic-prefix=remade"),
              List.of("--from-savepoint", Path.of(URI.create(savepoint))))) {
        job.awaitText("Ctrl-C");
        await(fleet, AlertKind.EYES_CLOSED, "cy", "bo");
        assertThat(job.err()).contains("remade.samples", "message.timestamp.type=LogAppendTime");
      }
    }
  }

  @Test
  void aPartitionWhoseBrokerDiesHoldsUpItsOwnDriversAloneAndNotForGood() throws Exception {
    List<Integer> ports = EmbeddedKafka.freePorts(2);
    try (var first = new EmbeddedKafka(folder.resolve("first"), ports, Map.of())) {
      Fleet fleet = LocalStack.topics(first.address(), "split", 1);
      // With one reader for both, and Kafka's own topics on the first broker.
      try (var job = LocalStack.job(fleet, folder, Map.of("parallelism.default", "1"));
          Admin admin = fleet.kafka.admin();
          var producer = new KafkaProducer<byte[], byte[]>(fleet.kafka.producerProperties())) {
        fleet.publish(DRIVE);
        Eventually.holds("a transaction", () -> !fleet.episodes().isEmpty());
        EmbeddedKafka second = secondBroker(ports.get(1));
        try (second) {
          var onSecond = NewPartitions.increaseTo(2, List.of(List.of(2)));
          admin.createPartitions(Map.of("split.samples", onSecond)).all().get();
          send(producer, 1, cutOff("far"));
          await(fleet, AlertKind.EYES_CLOSED, "far");
        }
        send(producer, 0, cutOff("near"));

        await(fleet, AlertKind.SIGNAL_LOST, "near");
        assertThat(alerted(fleet, AlertKind.SIGNAL_LOST)).containsExactly("near");
        await(fleet, AlertKind.SIGNAL_LOST, "far");
        job.throwIfStopped();
      }
    }
  }

  private static void send(
      KafkaProducer<byte[], byte[]> producer, int partition, List<Chunk> chunks) throws Exception {
    for (Chunk chunk : chunks) {
      byte[] value = WireCodec.SAMPLES.encode(Records.of(chunk));
      producer.send(new ProducerRecord<>("split.samples", partition, new byte[1], value)).get();
    }
  }

  private EmbeddedKafka secondBroker(int controllerPort) throws Exception {
    Path logs = Files.createDirectory(folder.resolve("second"));
    Files.write(
        logs.resolve("meta.properties"),
        Files.readAllLines(folder.resolve("first/meta.properties")).stream()
            .filter(line -> !line.startsWith("directory.id"))
            .map(line -> line.replace("node.id=1", "node.id=2"))
            .toList());
    int port = EmbeddedKafka.freePorts(1).get(0);
    return new EmbeddedKafka(
        logs,
        List.of(port, controllerPort),
        Map.of(
            "process.roles", "broker", "node.id", "2", "listeners", "CLIENT://127.0.0.1:" + port));
  }
}
