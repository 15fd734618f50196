package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Alert;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.example.AlertConsumer;
import dozewatch.example.VehicleProducer;
import dozewatch.kafka.Records;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.Channel;
import dozewatch.schemas.DeadLetter;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Samples;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Troubled streams through a real broker and the production job. */
@Timeout(300)
class FleetIT {
  private static final long YEAR_MS = 365L * 86_400_000;

  @TempDir static Path folder;
  private static EmbeddedKafka broker;

  @BeforeAll
  static void start() throws Exception {
    // A broker that takes more than the job does, to let an oversized record in.
    broker =
        new EmbeddedKafka(
            folder.resolve("kafka"),
            EmbeddedKafka.freePorts(2),
            Map.of("message.max.bytes", "4000000"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static List<Chunk> dozing(String subject, String name, long startMs, boolean replay) {
    var session = new Session(subject, name, startMs, 250, replay);
    return new Sketch(20, 250)
        .doze(5, 5.5, 15, 15).chunks().stream().map(chunk -> chunk.in(session)).toList();
  }

  @Test
  void oneDriversTroubleTouchesNoOther() throws Exception {
    // Sixteen partitions for five sessions: most stay idle.
    Fleet fleet = LocalStack.topics(broker.address(), "trouble", 16);
    long nowMs = System.currentTimeMillis();
    List<Chunk> silent = fleet.add(dozing("silent", "today", nowMs, false));
    List<Chunk> future = fleet.add(dozing("future", "today", nowMs + 9 * YEAR_MS, false));
    List<Chunk> past = fleet.add(dozing("past", "today", 0, false));
    List<Chunk> replayed = fleet.add(dozing("anna", "last-year", nowMs - YEAR_MS, true));
    List<Chunk> live = fleet.add(dozing("anna", "today", nowMs, false));
    try (var job = LocalStack.job(fleet, folder, Map.of())) {
      fleet.publish(silent.subList(0, 80));
      fleet.publish(future);
      fleet.publish(replayed.subList(0, 150));

      // Each alert comes with nothing sent after the chunk that decides it, so none can be waiting.
      AlertRecord first = fleet.expectedAlerts().get(0);
      int decisive = (int) Math.round(first.getAt() * 10);
      for (List<Chunk> session : List.of(live, past)) {
        fleet.publish(session.subList(0, decisive));
        String subject = session.get(0).session().subject();
        fleet.awaitAlert(a -> a.getSubject().equals(subject) && a.getSession().equals("today"));
        fleet.publish(session.subList(decisive, 200));
      }
      fleet.publish(replayed.subList(150, 200));

      fleet.awaitAlert(
          a -> a.getSubject().equals("silent") && a.getKind() == AlertKind.SIGNAL_LOST);
      fleet.publish(silent.subList(80, 200));
      fleet.assertResultsEqualDetect();
      assertThat(fleet.statuses())
          .filteredOn(s -> s.getState() == DriverState.SILENT)
          .map(StatusRecord::getSubject)
          .contains("silent")
          .doesNotContain("future");
      job.throwIfStopped();
    }
  }

  @Test
  void duplicatesReorderingAndPoisonChangeNothing() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "dirty", 3).simulate(5, 40);
    var random = new Random(1);
    List<Map.Entry<String, byte[]>> poisons = poisons(fleet.between(0, 0.05).get(0));
    Map<Long, Map.Entry<String, byte[]>> sent = new HashMap<>();
    Properties large = fleet.kafka.properties();
    large.put("max.request.size", "4000000");
    String topic = fleet.kafka.topic(Topic.SAMPLES);
    byte[] key = "driver-0".getBytes(StandardCharsets.UTF_8);
    // Scoring has its own slots here, so that its input and output cross the network.
    try (var job = LocalStack.job(fleet, folder, Map.of(), "--scoring-gpus=0");
        var producer =
            new KafkaProducer<>(large, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int half = 0; half < 80; half++) {
        List<Chunk> chunks = new ArrayList<>(fleet.between(half / 2.0, (half + 1) / 2.0));
        List<Chunk> earlier = fleet.between(half / 4.0, (half + 1) / 2.0);
        chunks.add(earlier.get(random.nextInt(earlier.size())));
        chunks.add(chunks.get(0).from(chunks.get(0).firstSample() + 7));
        Collections.shuffle(chunks, random);
        fleet.publish(chunks);
        if (half >= 10 && half - 10 < poisons.size()) {
          Map.Entry<String, byte[]> poison = poisons.get(half - 10);
          sent.put(
              producer.send(new ProducerRecord<>(topic, key, poison.getValue())).get().offset(),
              poison);
        }
      }

      fleet.assertResultsEqualDetect();
      List<DeadLetter> letters = fleet.read(Topic.DEAD_LETTERS, WireCodec.DEAD_LETTERS);
      assertThat(letters)
          .map(DeadLetter::getOffset)
          .containsExactlyInAnyOrderElementsOf(sent.keySet());
      for (DeadLetter letter : letters) {
        Map.Entry<String, byte[]> poison = sent.get(letter.getOffset());
        assertThat(letter.getReason()).contains(poison.getKey());
        if (poison.getValue() != null && !letter.getTruncated()) {
          assertThat(letter.getValue()).isEqualTo(ByteBuffer.wrap(poison.getValue()));
        }
      }
      job.throwIfStopped();
    }
  }

  /** Each with a word of its reason. */
  private static List<Map.Entry<String, byte[]>> poisons(Chunk good) {
    byte[] intact = spoilt(good, chunk -> {});
    byte[] foreign = intact.clone();
    foreign[5] ^= 1;
    Channel odd = new Channel("VEOG", ByteBuffer.allocate(7));
    Channel one = Samples.channel("VEOG", new float[1]);
    List<Map.Entry<String, byte[]>> poisons = new ArrayList<>();
    poisons.add(new SimpleEntry<>("tombstone", null));
    poisons.addAll(
        List.of(
            Map.entry("subject: is missing", "{}".getBytes(StandardCharsets.UTF_8)),
            Map.entry("not in Avro", new byte[0]),
            Map.entry("unknown schema", foreign),
            Map.entry("cut-off", Arrays.copyOf(intact, 60)),
            Map.entry("left over", Arrays.copyOf(intact, intact.length + 1)),
            Map.entry("1 MiB", Arrays.copyOf(intact, 2_000_000)),
            Map.entry("rate_hz", spoilt(good, c -> c.setRateHz(Double.NaN))),
            Map.entry("rate_hz", spoilt(good, c -> c.setRateHz(1e9))),
            Map.entry("rate changed", spoilt(good, c -> c.setRateHz(500))),
            Map.entry("first_sample", spoilt(good, c -> c.setFirstSample(-1))),
            Map.entry("first_sample", spoilt(good, c -> c.setFirstSample(Long.MAX_VALUE))),
            Map.entry(
                "session_start",
                spoilt(good, c -> c.setSessionStart(Instant.ofEpochMilli(Long.MAX_VALUE)))),
            Map.entry("characters", spoilt(good, c -> c.setSubject("x".repeat(70_000)))),
            Map.entry("characters", spoilt(good, c -> c.setSubject(""))),
            Map.entry("differ in length", spoilt(good, c -> c.setChannels(List.of(one, odd)))),
            Map.entry("multiple of 4", spoilt(good, c -> c.setChannels(List.of(odd, odd)))),
            Map.entry(
                "256 channels", spoilt(good, c -> c.setChannels(Collections.nCopies(300, one)))),
            Map.entry("O2", spoilt(good, c -> c.setChannels(List.of(one)))),
            Map.entry(
                "60 s",
                spoilt(
                    good,
                    c -> c.setChannels(List.of(Samples.channel("VEOG", new float[20_000])))))));
    return poisons;
  }

  private static byte[] spoilt(Chunk good, Consumer<SampleChunk> change) {
    SampleChunk record = Records.of(good);
    change.accept(record);
    return WireCodec.SAMPLES.encode(record);
  }

  @Test
  void theDocumentedProducerAndConsumerWork() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 2);
    List<AlertKind> kinds = new ArrayList<>();
    AlertRecord replayed =
        Records.of(new Sketch(10, 250).doze(4, 4.5, 6, 6).find(Alert.class).get(0));
    AlertRecord live =
        AlertRecord.newBuilder(replayed)
            .setReplay(false)
            .setSessionStart(Instant.EPOCH)
            .setKind(AlertKind.CLOSED_3S)
            .build();
    AlertRecord nextDay =
        AlertRecord.newBuilder(live).setSessionStart(Instant.ofEpochSecond(86_400)).build();
    for (AlertRecord alert : List.of(replayed, live, live, nextDay)) {
      fleet.send(Topic.ALERTS, "anna", WireCodec.ALERTS.encode(alert));
    }
    try (var job = LocalStack.job(fleet, folder, Map.of());
        var vehicle = new VehicleProducer(broker.address(), "anna", 250)) {
      for (Chunk chunk : new Sketch(10, 250).doze(4, 4.5, 6, 6).chunks()) {
        vehicle.send(chunk.veog(), chunk.eeg(), chunk.last()).get();
      }
      AlertConsumer.follow(
          broker.address(),
          alert -> kinds.add(alert.getKind()) && alert.getKind() != AlertKind.CLEARED);
      job.throwIfStopped();
    }

    assertThat(kinds)
        .containsExactly(
            AlertKind.CLOSED_3S, AlertKind.CLOSED_3S, AlertKind.EYES_CLOSED, AlertKind.CLEARED);
  }
}
