package dozewatch.system.downstream;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.kafka.Frames;
import dozewatch.kafka.Records;
import dozewatch.kafka.RegistryConnection;
import dozewatch.kafka.SchemaRegistry;
import dozewatch.schemas.Channel;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Nginx;
import dozewatch.system.harness.Registry;
import dozewatch.system.harness.Tables;
import dozewatch.system.harness.Tools;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job and our readers beside a real schema registry. */
@Tag("slow")
@Timeout(400)
class RegistryIT {
  /** Another order, a field more and one less, and a narrower number. */
  private static final Schema THEIRS =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "SampleChunk", "namespace": "acme", "fields": [
                {"name": "firmware", "type": "string"},
                {"name": "session", "type": "string"},
                {"name": "subject", "type": "string"},
                {"name": "session_start", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                {"name": "rate_hz", "type": "int"},
                {"name": "first_sample", "type": "long"},
                {"name": "end_of_session", "type": "boolean"},
                {"name": "channels", "type": {"type": "array", "items": {"type": "record", "name": "Channel",
                  "fields": [{"name": "samples", "type": "bytes"}, {"name": "name", "type": "string"}]}}}]}
              """);

  @TempDir static Path folder;
  private static EmbeddedKafka broker;
  private static Registry registry;

  @BeforeAll
  static void start() throws Exception {
    broker = new EmbeddedKafka(folder.resolve("kafka"));
    registry = new Registry(folder);
  }

  @AfterAll
  static void stop() {
    broker.close();
    if (registry != null) {
      registry.close();
    }
  }

  private static List<String> flags(String prefix) {
    return List.of("--bootstrap-servers", broker.address(), "--topic-prefix", prefix);
  }

  private static Launched job(String prefix, Object... more) throws Exception {
    return Launched.dozewatch(folder, "job", flags(prefix), Outcome.words(more))
        .awaitText("The job is reading");
  }

  private static List<Chunk> drive(String subject, String name) {
    var session = new Session(subject, name, 1_700_000_000_000L, 250, false);
    return new Sketch(30, 250)
        .doze(4, 4.5, 6, 6).doze(20, 20.5, 23, 23).chunks().stream()
            .map(chunk -> chunk.in(session))
            .toList();
  }

  private static byte[] theirs(int id, Chunk chunk) {
    var record = new GenericData.Record(THEIRS);
    SampleChunk ours = Records.of(chunk);
    List.of("subject", "session", "first_sample", "end_of_session")
        .forEach(name -> record.put(name, ours.get(name)));
    record.put("firmware", "2.1");
    record.put("session_start", chunk.session().startMs());
    record.put("rate_hz", 250);
    List<Object> channels = new ArrayList<>();
    for (Channel channel : ours.getChannels()) {
      var item = new GenericData.Record(THEIRS.getField("channels").schema().getElementType());
      item.put("name", channel.getName());
      item.put("samples", channel.getSamples());
      channels.add(item);
    }
    record.put("channels", channels);
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).putInt(1, id).array());
    try {
      new GenericDatumWriter<>(THEIRS)
          .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static byte[] ours(int id, Chunk chunk) {
    return Frames.frame(id, WireCodec.SAMPLES.encode(Records.of(chunk)));
  }

  private static void send(Fleet fleet, List<Chunk> chunks, Function<Chunk, byte[]> encoding) {
    fleet.send(
        Topic.SAMPLES,
        chunks.get(0).session().subject(),
        chunks.stream().map(encoding).toArray(byte[][]::new));
  }

  @Test
  void confluentsPythonClientNeedsNoCodeOfOurs() throws Exception {
    Path example = Path.of("dev/system-tests/src/test/python/with_registry.py").toAbsolutePath();
    Path recording = RealData.path("closures/boston-p2.mat").toAbsolutePath();
    List<EpisodeRow> expected = Tables.detected(recording, "--subject=anna", "--session=monday");

    try (var job = job("dozewatch", "--schema-registry", registry.url);
        var python =
            new Launched(
                folder,
                Map.of("NO_PROXY", "127.0.0.1"),
                Outcome.words(
                    Tools.cached("readers-venv").resolve("bin/python"),
                    List.of(example, broker.address(), registry.url),
                    List.of(
                        Path.of("schemas/src/main/avro/SampleChunk.avsc").toAbsolutePath(),
                        recording)))) {
      python.awaitText(expected.get(expected.size() - 1).id());
      Eventually.holds("the line's end", () -> python.out().endsWith("\n"));

      List<EpisodeRow> read = new ArrayList<>();
      for (String line : python.out().lines().toList()) {
        read.add(
            EpisodeRow.of(
                WireCodec.EPISODES.decodeAnyFormat(
                    line.replace("+00:00", "Z").getBytes(StandardCharsets.UTF_8))));
      }
      assertThat(read)
          .hasSizeGreaterThan(3)
          .usingRecursiveFieldByFieldElementComparatorIgnoringFields(
              "sessionStart", "sdUtc", "saUtc", "eaUtc", "edUtc")
          .containsExactlyElementsOf(expected);
      assertThat(job.err()).doesNotContain("dead letter");
    }
  }

  @Test
  void everyFramingGoesOnThroughASwitchAnOutageAndARestart() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "mixed", 2);
    List<Chunk> plain = fleet.add(drive("plain", "s"));
    List<Chunk> foreign = fleet.add(drive("foreign", "s"));
    List<Chunk> newcomer = fleet.add(drive("newcomer", "s"));
    var state = List.of("--state-dir", folder.resolve("mixed"));
    try (var job = job("mixed", state)) {
      fleet.publish(plain.subList(0, 150));
      Eventually.holds("an episode", () -> !fleet.episodes().isEmpty());
      job.stop();
    }

    try (var own = new Registry(folder);
        var job = job("mixed", state, "--schema-registry", own.url)) {
      // The job learns of this one from its first record, and never of the next.
      int theirId = own.client().register("mixed.samples", THEIRS);
      int lateId =
          own.client()
              .register(
                  "mixed.samples",
                  new Schema.Parser()
                      .parse(WireCodec.SAMPLES.schema().toString().replace("The driver", "Who")));
      byte[] stray = ours(99_999, plain.get(0));
      fleet.send(Topic.SAMPLES, "plain", stray);
      send(fleet, foreign.subList(0, 150), chunk -> theirs(theirId, chunk));
      Eventually.holds("their episode", () -> fleet.episodes().size() == 2);
      assertThat(fleet.read(Topic.DEAD_LETTERS, WireCodec.DEAD_LETTERS))
          .singleElement()
          .satisfies(
              letter -> assertThat(letter.getReason()).contains("no schema with the id 99999"),
              letter -> assertThat(letter.getValue()).isEqualTo(ByteBuffer.wrap(stray)));
      assertOurReadersFollow(own.url);

      own.process.freeze();
      fleet.publish(plain.subList(150, 300));
      send(fleet, foreign.subList(150, 300), chunk -> theirs(theirId, chunk));
      send(fleet, newcomer.subList(0, 299), chunk -> ours(lateId, chunk));
      fleet.awaitAlert(alert -> alert.getSubject().equals("newcomer"));
      fleet.publish(newcomer.subList(299, 300));

      fleet.assertResultsEqualDetect();
      assertThat(job.err()).contains("the schema id " + lateId + " could not be looked up");
    }
    assertThat(fleet.values(Topic.ALERTS).stream().map(Frames::isFramed).distinct()).hasSize(2);
    assertThat(
            Outcome.of("tail", "episodes", flags("mixed"), "--no-follow").succeeded().out().lines())
        .hasSize(6);
  }

  private static void assertOurReadersFollow(String url) {
    var asking = List.of("--schema-registry", url);
    Outcome unaided = Outcome.of("tail", "samples", flags("mixed"), "--no-follow");
    assertThat(unaided.out()).doesNotContain("foreign");
    assertThat(unaided.err()).contains("Pass --schema-registry");
    assertThat(Outcome.of("tail", "samples", flags("mixed"), "--no-follow", asking).out().lines())
        .filteredOn(line -> line.startsWith("{\"subject\":\"foreign\",\"session\":\"s\""))
        .hasSize(150);

    Outcome export =
        Outcome.of("export-signal", flags("mixed"), "--out", folder.resolve("archive"));
    assertThat(export.status()).isEqualTo(2);
    assertThat(export.err()).contains("samples are left out", "Pass --schema-registry");
    Outcome rescore =
        Outcome.of("rescore", flags("mixed"), asking, "--out", folder.resolve("scored"));
    assertThat(rescore.status()).isEqualTo(2);
    assertThat(rescore.err()).contains("no schema with the id 99999");
    assertThat(Tables.episodes(folder.resolve("scored")))
        .map(EpisodeRow::subject)
        .containsExactlyInAnyOrder("plain", "foreign");
  }

  @Test
  void aLoginAndTlsComeFromAFileAndEachFaultIsOneLine() throws Exception {
    List<Integer> ports = EmbeddedKafka.freePorts(2);
    Files.writeString(folder.resolve("logins"), "fleet:{PLAIN}sesame77\n");
    String server =
        """
        server {
          listen 127.0.0.1:%d ssl; ssl_certificate fleet.crt; ssl_certificate_key fleet.key;
          auth_basic registry; auth_basic_user_file logins;
          location / { proxy_pass http://127.0.0.1:%d; }
        }
        """
            .formatted(ports.get(0), registry.port);
    String url = "https://127.0.0.1:" + ports.get(0) + Registry.API;
    String trust =
        "schema.registry.ssl.truststore.type=PEM\nschema.registry.ssl.truststore.location="
            + folder.resolve("fleet.crt");
    try (var nginx = Nginx.start(folder, server)) {
      Eventually.holds("nginx", () -> Files.exists(folder.resolve("nginx.pid")));

      start(url, "")
          .refused(
              "cannot use the schema registry", "certification path", "--schema-registry-config");
      Outcome wrong = start(url, trust + "\nbasic.auth.user.info=fleet:sesame78");
      wrong.refused("HTTP 401", "--schema-registry-config");
      assertThat(wrong.err()).doesNotContain("sesame");
      start(url, "ssl.ca.location=absent.crt").refused("absent.crt does not exist");
      start(url, "basic.auth.userinfo=a:b").refused("cannot use basic.auth.userinfo");
      start("https://fleet:sesame77@127.0.0.1", "").refused("takes no login");
      start("127.0.0.1:8081", "").refused("takes a URL");
      start("http://127.0.0.1:" + ports.get(1), "").refused("no answer from the schema registry");
      start("http://127.0.0.1:" + registry.port, "")
          .refused("does not answer as a schema registry");

      Path file =
          Files.writeString(
              folder.resolve("right.properties"),
              trust
                  + "\n"
                  + "basic.auth.credentials.source=USER_INFO\n"
                  + "basic.auth.user.info=fleet:sesame77");
      var guarded =
          new SchemaRegistry(
              new RegistryConnection(
                  "http://127.0.0.1:" + ports.get(1) + "," + url + "/", Optional.of(file)));
      int id = guarded.register("guarded.samples", THEIRS);
      assertThat(registry.client().schemasOf("guarded.samples"))
          .isEqualTo(Map.of(id, THEIRS.toString()));
      assertThat(nginx.err()).contains("password mismatch");
    }
  }

  private static Outcome start(String url, String settings) throws IOException {
    Path file = Files.writeString(folder.resolve("registry.properties"), settings);
    return Outcome.of(
        "job",
        flags("guarded"),
        "--partitions=1",
        "--schema-registry",
        url,
        "--schema-registry-config",
        file);
  }
}
