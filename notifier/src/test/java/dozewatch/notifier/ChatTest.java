package dozewatch.notifier;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.PlainJson;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Mocks that answer as the services' documentation says, on a clock of the test's own. */
@Timeout(60)
class ChatTest {
  private static final String NAME = "<!channel> & [x](http://a) *b*\n";

  private final List<JsonNode> bodies = new CopyOnWriteArrayList<>();
  private final List<Long> timesMs = new CopyOnWriteArrayList<>();
  private final AtomicLong nowMs = new AtomicLong();

  private static Post post(String subject, AlertKind kind, EndReason reason) {
    Instant at = Instant.parse("2026-03-02T10:00:06.5Z");
    var alert = new AlertRecord("a", "e", subject, "s", at, kind, 20.0, 26.1, at, reason, false);
    return new Post(subject, "alert", PlainJson.of(alert), () -> {});
  }

  /** Both services turn the second post away for coming too fast. */
  private void answer(HttpExchange exchange, PostFormat format) throws IOException {
    bodies.add(new ObjectMapper().readTree(exchange.getRequestBody()));
    timesMs.add(nowMs.get());
    boolean isTooFast = bodies.size() == 2;
    String text = "1";
    int status = 200;
    if (isTooFast && format == PostFormat.SLACK) {
      exchange.getResponseHeaders().add("Retry-After", "30");
      status = 429;
    } else if (isTooFast) {
      text = "Microsoft Teams endpoint returned HTTP error 429 with ContextId";
    }
    exchange.sendResponseHeaders(status, text.length());
    exchange.getResponseBody().write(text.getBytes(StandardCharsets.UTF_8));
    exchange.close();
  }

  private void deliver(PostFormat format) throws Exception {
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", exchange -> answer(exchange, format));
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      var sender =
          new PostSender(
              new Webhook(url, Optional.empty(), Duration.ofSeconds(30), format), warning -> {});
      List.of(NAME, "bob", "carl")
          .forEach(name -> sender.add(post(name, AlertKind.CLOSED_6S, null), 0));
      for (sender.step(0); sender.waiting() > 0; sender.step(nowMs.get())) {
        if (sender.isSending()) {
          Thread.sleep(1);
        } else {
          nowMs.addAndGet(100);
        }
      }
    } finally {
      server.stop(0);
    }
  }

  @Test
  void slackGetsPlainTextOnceASecondAndIsLeftAloneWhenItAsks() throws Exception {
    deliver(PostFormat.SLACK);

    String text =
        "&lt;!channel&gt; &amp; [x](http://a) *b*\\u000a has had their eyes shut for 6 s (10:00:06"
            + " UTC).";
    assertThat(bodies.get(0).findValuesAsText("type")).containsExactly("section", "plain_text");
    assertThat(List.of("/text", "/blocks/0/text/text"))
        .map(path -> bodies.get(0).at(path).asText())
        .containsOnly(text);
    assertThat(bodies.get(0).path("mrkdwn").asBoolean(true)).isFalse();
    assertThat(timesMs).containsExactly(0L, 1000L, 31_000L, 32_000L);
  }

  @Test
  void teamsGetsACardAndAnErrorInItsTextIsNoSuccess() throws Exception {
    deliver(PostFormat.TEAMS);

    assertThat(bodies.get(0).findValuesAsText("type"))
        .containsExactly("message", "AdaptiveCard", "RichTextBlock", "TextRun");
    assertThat(bodies)
        .map(body -> body.findValue("text").asText().split(" ", -1)[0])
        .containsExactly("<!channel>", "bob", "carl", "bob");
    assertThat(timesMs).containsExactly(0L, 500L, 1000L, 1500L);
  }

  @Test
  void anEndThatWasNotSeenIsNotCalledAnOpening() {
    assertThat(List.of(EndReason.OPENING_INFERRED, EndReason.SIGNAL_LOST))
        .map(reason -> Sentence.of(post("anna", AlertKind.CLEARED, reason).body()))
        .containsExactly(
            "anna has opened their eyes after 6 s (10:00:06 UTC).",
            "anna was not seen to open their eyes before the signal ended (10:00:06 UTC).");
  }
}
