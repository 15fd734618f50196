package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.dashboard.Dashboard;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The fleet page and the report, in a real browser. */
@Timeout(300)
class PagesIT extends DeskRig {
  private static final String MARKUP = "<img src=x onerror=alert(1)><b>anna";

  @TempDir Path folder;

  @Test
  void aDispatcherSeesADozeComeAndGo() throws Exception {
    Fleet fleet = newFleet(3);
    var session = new Session(MARKUP, "</td>", 0, 250, true);
    List<Chunk> chunks =
        new Sketch(30, 250)
            .blinking(2, 7).doze(8, 8.5, 14, 14).blinking(16, 30).chunks().stream()
                .map(c -> c.in(session))
                .toList();
    int port = EmbeddedKafka.freePorts(1).get(0);
    try (var browser = new Browser();
        var job = LocalStack.job(fleet, folder, Map.of())) {
      try (var dashboard = dashboard(fleet, port, Optional.of(TOKEN))) {
        browser.driver.get(dashboard.address() + "?token=" + TOKEN);
        fleet.publish(chunks.subList(0, 50));
        browser.await("#drivers .badge", "Awake");
        fleet.publish(chunks.subList(50, 110));
        browser.await("#feed", "Eyes shut");
        // If this machine is slow, the job rightly says "Silent, eyes shut" by now; more samples
        // undo that.
        fleet.publish(chunks.subList(110, 125));
        browser.await("#drivers .badge", "Dozing");
        fleet.publish(chunks.subList(125, 200));
        browser.await("#drivers .badge", "Awake");

        browser.click("#drivers tbody button");
        Eventually.holds(
            "traces",
            () -> !browser.texts("#traces[data-dozes='1']:not([data-seconds='0'])").isEmpty());
        Eventually.holds("ink", () -> browser.inkOn("#traces canvas") > 200);
        assertThat(browser.texts("#drivers tbody button, #feed button")).containsOnly(MARKUP);
        assertThat(browser.texts("#drivers .tag")).containsExactly("REPLAY");
        assertThat(browser.texts("img, bdi b")).isEmpty();
        assertThat(browser.driver.getCurrentUrl()).doesNotContain(TOKEN);
      }
      browser.await("#banner", "stale");
      try (var restarted = dashboard(fleet, port, Optional.of(TOKEN))) {
        Eventually.holds(restarted.address(), () -> browser.texts("#banner[hidden]").size() == 1);
        browser.driver.navigate().refresh();
        browser.await("#drivers", "1 doze");
        assertThat(browser.texts("#feed li")).singleElement().asString().contains("were shut");
        browser.click("#drivers tbody button");
        browser.await("#figures", "1 Doze1");
      }
      assertThat(browser.scriptErrors()).isEmpty();
      job.throwIfStopped();
    }
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for them.
  void aLargeFleetIsSearchableWhileAnotherBrowserHasStalled() throws Exception {
    Fleet fleet = newFleet(2);
    Properties inOrder = fleet.kafka.properties();
    inOrder.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    try (var producer =
        new KafkaProducer<>(inOrder, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < 2000; i++) {
        DriverState state = i == 1234 ? DriverState.ASLEEP : DriverState.AWAKE;
        var good = SignalQuality.GOOD;
        var status =
            new StatusRecord(
                "truck-" + i,
                "s",
                Instant.EPOCH,
                1.0,
                Instant.EPOCH,
                state,
                good,
                good,
                false,
                false,
                0.0,
                0,
                false);
        producer.send(
            new ProducerRecord<>(fleet.kafka.topic(Topic.STATUS), WireCodec.STATUS.encode(status)));
      }
    }
    try (var browser = new Browser();
        var dashboard = dashboard(fleet, 0, Optional.empty());
        Socket stalled = request(dashboard, "/events/fleet?rows=5000", "Host: localhost")) {
      browser.driver.get(dashboard.address());
      browser.await("#shown", "of 2000");
      assertThat(browser.texts("#drivers tbody tr").get(0)).contains("truck-1234", "Asleep");

      // By then the stalled browser has been sent more than its socket holds.
      Eventually.holds(
          "a row at least 10 s stale",
          () -> browser.texts("#drivers tbody tr").get(0).matches("(?s).*STALE, \\d{2,} s old.*"));
      browser.driver.findElement(By.id("search")).sendKeys("TRUCK-199");
      browser.await("#shown", "11 of 11");
      assertThat(stalled.getInputStream().available()).isPositive();
    }
  }

  @Test
  void theHostHeaderAndTheTokenAreChecked() throws Exception {
    Fleet fleet = newFleet(1);
    try (var open = dashboard(fleet, 0, Optional.empty());
        var guarded = dashboard(fleet, 0, Optional.of(TOKEN))) {
      for (String path :
          List.of("/", "/api/fleet", "/api/trace", "/events/fleet", "/events/trace")) {
        assertThat(status(open, path, "Host: localhost:1")).contains("200");
        assertThat(status(open, path, "Host: localhost.example")).contains("403");
        assertThat(status(open, path, "Host: localhost\r\nx-real-ip: 192.0.2.1")).contains("403");
        assertThat(status(guarded, path + "?token=0123456789abcdeX", "Host: localhost"))
            .contains("401");
        assertThat(status(guarded, path, "Host: fleet.example\r\nAuthorization: Bearer " + TOKEN))
            .contains("200");
      }
      Outcome.of(
              "dashboard",
              "--bootstrap-servers",
              broker.address(),
              "--port",
              URI.create(open.address()).getPort())
          .refused("--port");
    }
    Outcome.of("dashboard", "--host=0.0.0.0").refused("--token-file");
  }

  private static Socket request(Dashboard dashboard, String path, String headers)
      throws IOException {
    var socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(dashboard.address()).getPort());
    socket
        .getOutputStream()
        .write(
            ("GET " + path + " HTTP/1.1\r\n" + headers + "\r\n\r\n")
                .getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private static String status(Dashboard dashboard, String path, String headers)
      throws IOException {
    try (Socket socket = request(dashboard, path, headers)) {
      return new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
          .readLine();
    }
  }

  @Test
  void aReportShowsTheDriveAndItsErrors() throws Exception {
    String name = "<!--<script>{{script}}" + MARKUP;
    Path drive = folder.resolve(name + ".mat");
    Path marks = folder.resolve(name + ".marks.csv");
    Outcome.of("simulate", drive, "--minutes", 4).succeeded();
    List<String> rows = Files.readAllLines(marks);
    rows.set(1, ",,1,3,Doze1");
    Files.write(marks, rows);
    Path report = folder.resolve("report.html");
    Outcome.of("report", drive, "--out", report, "--marks", marks).succeeded();

    try (var browser = new Browser()) {
      browser.driver.get(report.toUri().toString());

      assertThat(browser.texts("h1")).containsExactly(name);
      assertThat(browser.texts("#episodes tbody tr")).hasSize(rows.size() - 1);
      assertThat(browser.texts("#errors b")).containsExactly("Missed:", "False:");
      Eventually.holds("ink", () -> browser.inkOn("#traces canvas") > 200);
      assertThat(browser.texts("#traces .u-title"))
          .contains("O2, 2 to 30 Hz (µV)", "Eye tracker: how likely the eyes are shut");
      browser.click("#errors button");
      assertThat(browser.texts("#span")).containsExactly("0:00 to 0:12");
      browser.click("#episodes th:nth-child(6) button");
      assertThat(browser.texts("#episodes td:nth-child(6)")).map(Double::valueOf).isSorted();
      assertThat(browser.scriptErrors()).isEmpty();
    }
  }
}
