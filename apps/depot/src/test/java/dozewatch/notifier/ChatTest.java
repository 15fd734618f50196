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
import java.util.stream.IntStream;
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

  private void deliver(PostFormat format, List<String> names, long apartMs) throws Exception {
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", exchange -> answer(exchange, format));
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      var sender =
          new PostSender(
              new Webhook(url, Optional.empty(), Duration.ofSeconds(30), format), warning -> {});
      for (int added = 0; added < names.size() || sender.waiting() > 0; ) {
        while (added < names.size() && added * apartMs <= nowMs.get()) {
          sender.add(post(names.get(added++), AlertKind.CLOSED_6S, null), nowMs.get());
        }
        sender.step(nowMs.get());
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
    deliver(PostFormat.SLACK, List.of(NAME, "bob", "carl"), 0);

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

  private static List<String> namesIn(JsonNode card) {
    return card.findValuesAsText("text").stream().map(text -> text.split(" ", -1)[0]).toList();
  }

  @Test
  void teamsGetsWhatWaitedInOneCardAndAnErrorInItsTextIsNoSuccess() throws Exception {
    deliver(PostFormat.TEAMS, List.of(NAME, "bob", "carl"), 1000);

    assertThat(bodies.get(0).findValuesAsText("type"))
        .containsExactly("message", "AdaptiveCard", "RichTextBlock", "TextRun");
    assertThat(bodies)
        .map(ChatTest::namesIn)
        .containsExactly(List.of("<!channel>"), List.of("bob", "carl"), List.of("bob", "carl"));
    assertThat(timesMs).containsExactly(0L, 12_100L, 24_200L);
  }

  @Test
  void aFloodKeepsToTheLimitsOfATeamsWorkflowAndLosesNothing() throws Exception {
    List<String> names = IntStream.range(0, 3000).mapToObj(i -> "lorry" + i).toList();

    deliver(PostFormat.TEAMS, names, 100);

    assertThat(timesMs).hasSizeGreaterThan(25);
    for (int i = 25; i < timesMs.size(); i++) {
      assertThat(timesMs.get(i) - timesMs.get(i - 25)).isGreaterThan(300_000);
    }
    assertThat(bodies).allMatch(card -> 2 * card.toString().length() < 28_000);
    bodies.remove(1); // The one that was turned away.
    assertThat(bodies).flatMap(ChatTest::namesIn).isEqualTo(names);
  }

  @Test
  void anEndThatWasNotSeenIsNotCalledAnOpening() {
    assertThat(List.of(EndReason.OPENING_INFERRED, EndReason.SIGNAL_LOST))
        .map(reason -> Sentence.of(post("anna", AlertKind.CLEARED, reason).body()))
        .containsExactly(
            "anna has opened their eyes within 7 s (10:00:06 UTC).",
            "anna was not seen to open their eyes before the signal ended (10:00:06 UTC).");
  }
}
