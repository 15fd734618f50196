package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dozewatch.cli.Outcome;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.ClientConfig;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.Topic;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Python client's test_pilot.py has the vehicles, kill -9 and the disk. */
@Tag("slow")
@Timeout(300)
class ServeIT {
  @TempDir Path folder;

  @Test
  void aDepotIsStoppedInMidDozeAndGoesOnFromItsBackupUnderTls() throws Exception {
    List<Integer> ports = EmbeddedKafka.freePorts(2);
    List<Object> where = List.of("--port", ports.get(0), "--kafka-port", ports.get(1));
    String servers = "127.0.0.1:" + ports.get(1);
    List<String> posts = new CopyOnWriteArrayList<>();
    var hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        exchange -> {
          posts.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    hook.start();
    Path depot = folder.resolve("my dépôt");
    var before =
        new Fleet(new KafkaAccess(servers, Topic.DEFAULT_PREFIX, Map.of())).simulate(1, 40);
    var live = new Session("anna", "live", System.currentTimeMillis(), 250, false);
    var doze =
        new Sketch(40, 250)
            .blinking(2, 7).doze(8, 8.5, 30, 30).blinking(32, 40).chunks().stream()
                .map(chunk -> chunk.in(live))
                .toList();
    before.add(doze);

    String url = "http://127.0.0.1:" + hook.getAddress().getPort() + "/secret-path";
    try (var serve =
        Launched.with(
            Map.of("DOZEWATCH_WEBHOOK", url),
            folder,
            "serve",
            depot,
            where,
            "--estimator=default")) {
      serve.awaitText("Ctrl-C");
      Outcome.of("serve", depot).refused("another `dozewatch serve`", depot.toString());
      before.publish(before.between(0, 20));
      before.awaitAlert(alert -> alert.getKind() == AlertKind.CLOSED_6S);
      Eventually.holds("a post", () -> !posts.isEmpty());
      Outcome stopped = serve.stop();
      assertThat(stopped.out()).isEqualTo("Fleet page: http://127.0.0.1:" + ports.get(0) + "/\n");
      assertThat(stopped.err()).doesNotContain("secret-path", "warning", "dozewatch:");
    } finally {
      hook.stop(0);
    }

    Path copy = Files.move(depot, folder.resolve("restored"));
    try (var serve =
        Launched.dozewatch(folder, "serve", copy, where, "--host=127.0.0.1", "--keep-gb=0.1")) {
      serve.awaitText("Ctrl-C");
      var office = ClientConfig.read(copy.resolve("office.properties"));
      var after = new Fleet(new KafkaAccess(servers, Topic.DEFAULT_PREFIX, office)).simulate(1, 40);
      after.add(doze);
      after.publish(after.between(20, 40));
      after.assertResultsEqualDetect();

      String page = "https://127.0.0.1:" + ports.get(0) + "/";
      Path authority = copy.resolve("tls/127.0.0.1_authority.crt");
      assertThat(serve.err()).contains("install " + authority);
      try (var stranger = new Browser()) {
        stranger.driver.get(page);
        stranger.await("body", "ERR_CERT_AUTHORITY_INVALID");
      }
      try (var browser = Browser.trusting(authority, folder.resolve("desk"))) {
        browser.driver.get(page);
        browser.await("a", "certificate authority");
        assertThat(
                browser.driver.executeScript(
                    "return (await fetch(document.querySelector('a').href)).text()"))
            .isEqualTo(Files.readString(authority));
        browser.driver.get(page + "?token=" + Files.readString(copy.resolve("token")).strip());
        browser.await("#drivers", "anna");
        assertThat(browser.driver.manage().getCookieNamed("dozewatch_token").isSecure()).isTrue();
      }

      overfill(after.kafka);
      Eventually.holds(
          "retention by size", () -> sizeOf(copy.resolve("kafka/dozewatch.samples-0")) < 25e6);
    }
  }

  /** A partition's share of 0.1 GB is 19 MB. */
  private static void overfill(KafkaAccess kafka) throws Exception {
    try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producerProperties())) {
      for (int record = 0; record < 80; record++) {
        producer
            .send(new ProducerRecord<>(kafka.topic(Topic.SAMPLES), 0, null, new byte[500_000]))
            .get();
      }
    }
  }

  private static long sizeOf(Path partition) {
    return FileUtils.listFiles(partition.toFile(), new String[] {"log"}, false).stream()
        .mapToLong(File::length)
        .sum();
  }
}
