package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.system.harness.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A broker that wants TLS and a SASL login. */
@Tag("slow")
class SecuredBrokerIT {
  private static final String PASSWORD = "hunter2hunter2";
  private static final String CREDENTIALS = "username=\"fleet\" password=\"" + PASSWORD + "\";";
  private static final String STORE_PASSWORD = "sesame4sesame4";
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path folder;
  private static EmbeddedKafka broker;
  private static Path store;

  @BeforeAll
  static void start() throws Exception {
    store = folder.resolve("broker.p12");
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    String flags =
        "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -storepass "
            + STORE_PASSWORD;
    try (var generate =
        new Launched(
            folder,
            Map.of(),
            Outcome.words(keytool, List.of(flags.split(" ")), "-keystore", store))) {
      generate.await().succeeded();
    }
    broker =
        new EmbeddedKafka(
            folder.resolve("kafka"),
            EmbeddedKafka.freePorts(2),
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                MODULE + "username=fleet password=%1$s user_fleet=%1$s;".formatted(PASSWORD),
                "ssl.keystore.location",
                store.toString(),
                "ssl.keystore.password",
                STORE_PASSWORD,
                "ssl.truststore.location",
                store.toString(),
                "ssl.truststore.password",
                STORE_PASSWORD));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Path settings(String credentials, String... more) throws IOException {
    return Files.write(
        Files.createTempFile(folder, "client", ".properties"),
        List.of(
            "\uFEFFsecurity.protocol=SASL_SSL",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=" + MODULE + credentials,
            "ssl.truststore.location=" + store,
            "ssl.truststore.password=" + STORE_PASSWORD,
            String.join("\n", more)));
  }

  private static List<Object> login(String credentials, String... more) throws IOException {
    return List.of(
        "--bootstrap-servers",
        broker.address(),
        "--kafka-config",
        settings(credentials, more),
        "--partitions=2");
  }

  @Test
  void thePipelineWorksAndNoLogHasASecret() throws Exception {
    List<Object> login = login(CREDENTIALS);
    Path drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 1).succeeded();
    Outcome.of("replay", drive, login, "--speed=max").succeeded();

    try (var job = Launched.logging("debug", folder, "job", login);
        var tail = Launched.logging("debug", folder, "tail", "episodes", login, "--count=1")) {
      Outcome tailed = tail.await();

      assertThat(tailed.out()).contains("\"subject\":\"drive\"");
      assertThat(tailed.err() + job.stop().err())
          .contains("sasl.jaas.config")
          .doesNotContain(PASSWORD, STORE_PASSWORD);
    }
  }

  @Test
  void theSettingsMayComeThroughAPipe() throws Exception {
    Path file = settings(CREDENTIALS, "bootstrap.servers=" + broker.address());
    var jar =
        Map.of(
            "DOZEWATCH_JAR", Path.of("apps/cli/target/dozewatch.jar").toAbsolutePath().toString());
    List<String> command =
        Outcome.words(
            "bash",
            "-c",
            "cat \"$1\" | \"$0\" tail dead-letters --no-follow --kafka-config /dev/stdin",
            Path.of("apps/cli/src/main/bin/dozewatch").toAbsolutePath(),
            file);

    try (var tail = new Launched(folder, jar, command)) {
      assertThat(tail.await().succeeded().out()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "acks=1, acks",
    "retries=0, retries",
    "enable.idempotence=false, enable.idempotence",
    "max.in.flight.requests.per.connection=9, max.in.flight",
    "compression.type=zip, compression.type",
    "max.poll.records=many, max.poll.records",
    "ssl.truststore.location=none.p12, none.p12 does not exist"
  })
  @Timeout(120)
  void aSettingThatTheJobCannotRunWithIsRefused(String setting, String cause) throws IOException {
    Outcome.of("job", login(CREDENTIALS, setting)).refused("--kafka-config", cause);
  }

  @Test
  void aJobThatKeepsFailingSaysWhy() throws Exception {
    Path drive = folder.resolve("failing.mat");
    String prefix = "--topic-prefix=failing";
    Outcome.of("simulate", drive, "--minutes", 1).succeeded();
    Outcome.of("replay", drive, login(CREDENTIALS), prefix, "--speed=max").succeeded();

    try (var job =
        Launched.dozewatch(folder, "job", login(CREDENTIALS, "max.request.size=10"), prefix)) {
      assertThat(job.awaitText("max.request.size").err())
          .contains("the job failed and is restarting");
    }
  }

  @Test
  void aMistypedPrefixGetsAWarning() throws IOException {
    List<String> tail = Outcome.words(login(CREDENTIALS), "--topic-prefix=dozewach", "--no-follow");

    assertThat(Outcome.of("tail", "alerts", tail).succeeded().err())
        .contains("dozewach.alerts did not exist", "--topic-prefix");
    assertThat(Outcome.of("tail", "alerts", tail).succeeded().err()).isEmpty();
  }

  @Test
  void aWrongPasswordGetsAClearError() throws IOException {
    Outcome outcome = Outcome.of("job", login("username=\"fleet\" password=\"letmein99\";"));

    outcome.refused("Authentication failed", "--kafka-config");
    assertThat(outcome.err()).doesNotContain("letmein99");
  }

  @Test
  void aMistypedLoginIsNotQuotedBack() throws IOException {
    for (String typo :
        List.of(
            "username=fleet password=let mein99;",
            "username=fleet\nmein99;",
            "username=fleet password=a@mein99;")) {
      Outcome outcome = Outcome.of("tail", "alerts", login(typo));

      outcome.refused("--kafka-config");
      assertThat(outcome.err()).doesNotContain("mein99");
    }
  }

  @Test
  void settingsMeantForOtherClientsDoNoHarm() throws IOException {
    List<String> login =
        Outcome.words(
            login(
                CREDENTIALS,
                "enable.auto.commit=true",
                "group.id=theirs",
                "group.instance.id=one",
                "transactional.id=theirs"),
            "--topic-prefix=shared");
    Path drive = folder.resolve("shared.mat");
    Outcome.of("simulate", drive, "--minutes", 0.1).succeeded();
    Outcome.of("replay", drive, login, "--speed=max").succeeded();

    assertThat(Outcome.of("tail", "samples", login, "--no-follow").succeeded().out())
        .hasLineCount(6);
  }

  @Test
  void topicsGetTheReplicasThatWereAskedFor() throws IOException {
    List<String> tail =
        Outcome.words("tail", "alerts", login(CREDENTIALS), "--topic-prefix=copies", "--no-follow");

    Outcome.of(tail, "--replication-factor=3").refused("too few brokers", "--replication-factor");
    Outcome.of(tail, "--replication-factor=1").succeeded();
  }
}
