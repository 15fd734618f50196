package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.Frames;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.PlainJson;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@Timeout(300)
class NotifyIT {
  private static final String SECRET = "open sesame";

  @TempDir Path folder;
  private final List<JsonNode> accepted = new CopyOnWriteArrayList<>();
  private final List<String> faults = new CopyOnWriteArrayList<>();
  private final AtomicInteger failures = new AtomicInteger();
  private volatile boolean isUp;

  private void answer(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    JsonNode post = new ObjectMapper().readTree(body);
    if (!exchange.getRequestURI().getPath().equals("/hook")
        || !signature(body)
            .equals(exchange.getRequestHeaders().getFirst("X-Dozewatch-Signature"))) {
      faults.add(exchange.getRequestURI() + " " + post);
    }
    int status =
        !isUp
            ? new int[] {503, 0, 429}[failures.getAndIncrement() % 3]
            : switch (post.path("id").asText()) {
              case "anna-1" -> 422;
              case "bob-1" -> 307;
              default -> 200;
            };
    if (status == 200) {
      accepted.add(post);
    }
    if (status != 0) {
      exchange.getResponseHeaders().add("Location", "/elsewhere");
      exchange.sendResponseHeaders(status, -1);
      exchange.close();
    }
  }

  private static String signature(byte[] body) throws IOException {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(SECRET.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
      return "sha256=" + HexFormat.of().formatHex(mac.doFinal(body));
    } catch (java.security.GeneralSecurityException e) {
      throw new IOException(e);
    }
  }

  private static AlertRecord alert(String subject, int number, AlertKind kind, boolean replay) {
    return new AlertRecord(
        subject + "-" + number,
        "e",
        subject,
        "s",
        Instant.EPOCH,
        kind,
        1.0,
        2.0,
        Instant.EPOCH,
        null,
        replay);
  }

  private static void raise(Fleet fleet, int from, int to) throws Exception {
    for (int number = from; number < to; number++) {
      for (AlertRecord alert :
          List.of(
              alert("anna", number, AlertKind.EYES_CLOSED, false),
              alert("bob", number, AlertKind.CLOSED_6S, false),
              alert("old", number, AlertKind.EYES_CLOSED, true),
              alert("carl", number, AlertKind.CLEARED, false))) {
        byte[] value = WireCodec.ALERTS.encode(alert);
        // As after a switch to a schema registry.
        fleet.send(
            Topic.ALERTS, alert.getSubject(), number % 2 == 0 ? value : Frames.frame(7, value));
      }
    }
  }

  private List<String> got(String subject, String field) {
    return accepted.stream()
        .filter(post -> post.path("subject").asText().equals(subject))
        .map(post -> post.path(field).asText())
        .toList();
  }

  @Test
  void anEndpointThatFailsForAWhileGetsEveryAlertInTheEnd() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"))) {
      Fleet fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 2);
      Object[] command = {
        "notify",
        "--bootstrap-servers",
        broker.address(),
        "--webhook",
        "http://127.0.0.1:" + server.getAddress().getPort() + "/hook",
        "--timeout=1",
        "--kind=eyes_closed,closed_6s",
        "--unwatched-after=1"
      };
      var secret = Map.of("DOZEWATCH_WEBHOOK_SECRET", SECRET);
      try (var killed = Launched.with(secret, folder, command).awaitText("Posting")) {
        raise(fleet, 0, 3);
        Eventually.holds("failures", () -> failures.get() > 4);
        assertThat(killed.err()).contains("trying again").doesNotContain("/hook", SECRET);
      }
      raise(fleet, 3, 4);
      try (var again = Launched.with(secret, folder, command).awaitText("Posting")) {
        int before = failures.get();
        Eventually.holds("more failures", () -> failures.get() > before + 1);
        isUp = true;
        again.awaitText("anna-1").awaitText("bob-1");
        Eventually.holds("the rest", () -> accepted.size() >= 6);
        again.stop();
      }
      try (var third = Launched.with(secret, folder, command).awaitText("Posting")) {
        raise(fleet, 4, 5);
        var good = SignalQuality.GOOD;
        fleet.send(
            Topic.STATUS,
            "dora",
            WireCodec.STATUS.encode(
                new StatusRecord(
                    "dora",
                    "s",
                    Instant.EPOCH,
                    9.0,
                    Instant.EPOCH,
                    DriverState.SILENT,
                    good,
                    good,
                    false,
                    false,
                    0.0,
                    0,
                    false)));
        Eventually.holds(
            "the last ones",
            () ->
                !got("dora", "kind").isEmpty()
                    && got("bob", "id").contains("bob-4")
                    && got("anna", "id").contains("anna-4"));
        assertThat(third.err()).doesNotContain("anna-1");
      }
    } finally {
      server.stop(0);
    }

    assertThat(got("anna", "id").stream().distinct())
        .containsExactly("anna-0", "anna-2", "anna-3", "anna-4");
    assertThat(got("bob", "id").stream().distinct())
        .containsExactly("bob-0", "bob-2", "bob-3", "bob-4");
    assertThat(got("dora", "kind")).containsExactly("UNWATCHED");
    assertThat(accepted).map(post -> post.path("subject").asText()).doesNotContain("old", "carl");
    assertThat(accepted)
        .map(JsonNode::toString)
        .contains(PlainJson.of(alert("anna", 0, AlertKind.EYES_CLOSED, false)).toString());
    assertThat(faults).isEmpty();
  }
}
