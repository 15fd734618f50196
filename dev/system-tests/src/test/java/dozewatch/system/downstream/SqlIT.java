package dozewatch.system.downstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.cli.Outcome;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.Frames;
import dozewatch.kafka.LostHeader;
import dozewatch.kafka.OutputFormat;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelOutput;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.QuestionCause;
import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Registry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in schemas/sql, against a job that is killed in mid-drive. */
@Tag("slow")
@Timeout(500)
class SqlIT {
  private static final long START_MS = 1_700_000_000_000L;
  private static final List<String> QUERIES =
      List.of("dozes-per-hour.sql", "asleep-now.sql", "unwatched.sql");

  @TempDir Path folder;

  private static String shipped(String name) throws IOException {
    return Files.readString(Path.of("schemas/sql", name));
  }

  private static Sketch oneDoze() {
    return new Sketch(600, 100).blinking(1, 9).doze(10, 10.5, 12, 12).blinking(14, 19);
  }

  private static void add(
      Fleet fleet, String subject, long startMs, boolean isReplay, double seconds, Sketch sketch) {
    var session = new Session(subject, "drive", startMs, 100, isReplay);
    fleet.add(
        sketch.chunks().stream()
            .limit(Math.round(seconds * 10))
            .map(chunk -> chunk.in(session))
            .toList());
  }

  private static Sketch fallsAsleep() {
    return new Sketch(600, 100)
        .blinking(1, 9)
        .doze(10, 10.5, 12, 12)
        .blinking(14, 39)
        .doze(40, 40.5, 43, 599);
  }

  private static void plan(Fleet fleet) {
    add(fleet, "awake", START_MS, false, 600, oneDoze().doze(21, 21.5, 23, 23).blinking(25, 599));
    add(fleet, "asleep", START_MS, false, 600, fallsAsleep());
    add(fleet, "silent", START_MS, false, 36, oneDoze().blinking(20, 599));
    add(fleet, "lost", START_MS, false, 30, new Sketch(600, 100).blinking(1, 599));
    Sketch loose = oneDoze().blinking(20, 599);
    add(fleet, "loose", START_MS, false, 600, loose.set(loose.eeg, 34, 600, t -> 0));
    add(fleet, "home", START_MS, false, 36, new Sketch(36, 100).blinking(1, 35));
    // The same driver and ids as a live drive.
    add(fleet, "awake", START_MS + 1, true, 600, fallsAsleep());
    add(fleet, "replayed", START_MS, true, 36, oneDoze());
    // The recorder restarts with its clock in the past.
    add(fleet, "restarted", START_MS, false, 18, new Sketch(600, 100).blinking(1, 599));
    var again = new Session("restarted", "again", 0, 100, false);
    fleet.add(
        new Sketch(600, 100)
            .blinking(1, 599).chunks().stream().map(chunk -> chunk.in(again)).toList());
  }

  /** Leaves the topics as they are while the drives go on. Returns how far they got, in seconds. */
  private int drive(Fleet fleet, Object... flags) throws Exception {
    List<String> command =
        Outcome.words(
            List.of(
                "job", "--parallelism=1", "--bootstrap-servers", fleet.kafka.bootstrapServers()),
            List.of(
                "--topic-prefix",
                fleet.kafka.prefix(),
                "--state-dir",
                folder.resolve(fleet.kafka.prefix())),
            Outcome.words(flags));
    try (var job = Launched.dozewatch(folder, command)) {
      job.awaitText("The job is reading");
      fleet.publish(fleet.between(0, 20));
      Eventually.holds("a checkpoint", () -> !fleet.episodes().isEmpty());
      fleet.publish(fleet.between(20, 42));
      fleet.awaitAlert(alert -> alert.getSubject().equals("asleep") && alert.getAt() > 40);
    }
    int reachedS = 42;
    try (var job = Launched.dozewatch(folder, command)) {
      job.awaitText("Resuming from");
      while (reachedS < 55 || fleet.episodes().size() < 7 || !isSilent(fleet)) {
        fleet.publish(fleet.between(reachedS, ++reachedS));
        Thread.sleep(700);
      }
    }
    return reachedS;
  }

  private static boolean isSilent(Fleet fleet) throws Exception {
    return fleet.statuses().stream()
        .anyMatch(
            it ->
                it.getSubject().equals("silent")
                    && it.getState() == DriverState.SILENT
                    && it.getAt() > 35);
  }

  /**
   * A kill repeats only what came after the last checkpoint, and soon catches up. This is worse.
   */
  private static void repeatTheBeginning(Fleet fleet) throws Exception {
    for (byte[] value : fleet.values(Topic.ALERTS)) {
      AlertRecord alert = WireCodec.ALERTS.decodeAnyFormat(value);
      if (alert.getKind() == AlertKind.EYES_CLOSED) {
        fleet.send(Topic.ALERTS, alert.getSubject(), value);
      }
    }
    for (String subject : List.of("awake", "silent", "loose", "home")) {
      List<byte[]> early = new ArrayList<>();
      for (byte[] value : fleet.values(Topic.STATUS)) {
        StatusRecord status = WireCodec.STATUS.decodeAnyFormat(value);
        if (status.getSubject().equals(subject) && status.getAt() < 12) {
          early.add(value);
        }
      }
      fleet.send(Topic.STATUS, subject, early.toArray(byte[][]::new));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "registry"})
  void theThreeAnswersAreRight(String form) throws Exception {
    var client = new SqlClient(folder);
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"));
        var registry = new Registry(folder)) {
      Fleet fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 2);
      plan(fleet);
      fleet.send(Topic.SAMPLES, "anna", new byte[] {1, 2});
      int reachedS =
          drive(
              fleet,
              "--schema-registry",
              registry.url,
              "--output-format",
              form.equals("json") ? "json" : "avro");
      repeatTheBeginning(fleet);

      var script = new StringBuilder();
      for (String mode : List.of("batch", "streaming")) {
        script.append("SET 'execution.runtime-mode' = '%s';\n".formatted(mode));
        for (String query : QUERIES) {
          script.append(shipped(query));
        }
      }
      script.append(
          "SELECT * FROM dead_letters;\nSELECT * FROM questions;\nSELECT * FROM vigilance;\n");
      String tables =
          shipped("tables-" + form + ".sql")
              .replace("localhost:9092", broker.address())
              .replace("http://localhost:8081", registry.url);
      sendTheRest(fleet, form.equals("json") ? OutputFormat.JSON : OutputFormat.AVRO, registry);
      try (var sql = client.start(tables + shipped("once.sql"), script.toString())) {
        List<List<List<String>>> answers = SqlClient.answers(sql.await());

        assertThat(answers).as(sql.out()).hasSize(9);
        assertAnswers(answers.subList(0, 3), reachedS);
        assertAnswers(answers.subList(3, 6), reachedS);
        assertThat(answers.get(6).get(0)).contains("dozewatch.samples", "x'0102'");
        assertThat(answers.get(7))
            .anySatisfy(
                row ->
                    assertThat(row)
                        .contains("anna", "NO_SIGN", "UNANSWERED", "2023-11-14 22:13:20.500"));
        assertThat(answers.get(8).get(0)).contains("anna", "[(probabilities, [0.25, 0.75])]");
      }
    }
  }

  /** What would take the job minutes, or an estimator. */
  private static void sendTheRest(Fleet fleet, OutputFormat format, Registry registry)
      throws Exception {
    Instant at = Instant.ofEpochMilli(START_MS + 500);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    BiConsumer<Topic, byte[]> add =
        (topic, value) -> {
          String name = fleet.kafka.topic(topic);
          int id = registry.client().register(name, WireCodec.of(topic).schema());
          records.add(
              new ProducerRecord<>(
                  name, 0, null, format == OutputFormat.JSON ? value : Frames.frame(id, value)));
        };
    add.accept(
        Topic.QUESTIONS,
        format.encode(
            WireCodec.QUESTIONS,
            new QuestionRecord(
                "q",
                "anna",
                "s",
                at,
                0.0,
                at,
                QuestionCause.NO_SIGN,
                QuestionOutcome.UNANSWERED,
                3.0,
                "e",
                false)));
    add.accept(
        Topic.VIGILANCE,
        format.encode(
            WireCodec.LEVELS,
            new LevelRecord(
                "anna",
                "s",
                at,
                "perclos",
                "1",
                0.0,
                8.0,
                at,
                0.5,
                "PERCLOS",
                null,
                0.9,
                List.of(new LevelOutput("probabilities", List.of(0.25, 0.75))),
                false)));
    EpisodeRecord older = fleet.episodes().get(0);
    older.setSession("whose statuses have expired");
    add.accept(Topic.EPISODES, format.encode(WireCodec.EPISODES, older));
    for (StatusRecord status : fleet.statuses()) {
      // One is given up where it fell silent, and one was given up before it carried on.
      boolean isLost =
          status.getSubject().equals("lost") && status.getState() == DriverState.SILENT;
      if (isLost || (status.getSubject().equals("asleep") && status.getAt() == 20)) {
        status.setState(DriverState.ENDED);
        add.accept(Topic.STATUS, format.encode(WireCodec.STATUS, status));
        LostHeader.addTo(records.get(records.size() - 1).headers());
      }
    }
    try (var producer = new KafkaProducer<byte[], byte[]>(fleet.kafka.producerProperties())) {
      for (var record : records) {
        producer.send(record).get();
      }
    }
  }

  private static void assertAnswers(List<List<List<String>>> answers, int reachedS) {
    Map<String, Integer> dozes =
        Map.of(
            "awake", 2, "asleep", 1, "silent", 1, "loose", 1, "home", 0, "lost", 0, "restarted", 0);
    Map<String, Integer> seconds =
        Map.of(
            "awake",
            reachedS,
            "asleep",
            reachedS,
            "silent",
            36,
            "loose",
            34,
            "home",
            36,
            "lost",
            30,
            "restarted",
            18 + reachedS);
    assertThat(answers.get(0))
        .map(row -> row.get(0))
        .containsExactlyInAnyOrderElementsOf(dozes.keySet());
    for (List<String> row : answers.get(0)) {
      double hours = Double.parseDouble(row.get(2));
      assertThat(row.get(1)).as("%s", row).isEqualTo(dozes.get(row.get(0)).toString());
      // A session's first and last seconds have no verdict.
      int drivenS = seconds.get(row.get(0));
      assertThat(hours * 3600).as("%s", row).isBetween(drivenS - 4.1, drivenS + 1.1);
      assertThat(Double.parseDouble(row.get(3)))
          .isCloseTo(dozes.get(row.get(0)) / hours, within(1e-6));
    }
    assertThat(answers.get(1))
        .singleElement()
        .satisfies(
            row ->
                assertThat(String.join(" ", row))
                    .matches("asleep 2023-11-14 22:14:0[01].\\d+ TRUE"));
    assertThat(answers.get(2))
        .map(row -> row.get(0) + " " + row.get(1))
        .containsExactlyInAnyOrder("silent SILENT", "loose NO_SIGNAL", "lost LOST");
  }
}
