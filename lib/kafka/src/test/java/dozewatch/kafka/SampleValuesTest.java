package dozewatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SampleValuesTest {
  private final AtomicInteger calls = new AtomicInteger();
  private HttpServer registry;

  @AfterEach
  void stop() {
    if (registry != null) {
      registry.stop(0);
    }
  }

  private static SampleValues with(SchemaRegistry registry) {
    return new SampleValues(new KafkaAccess("unused", "test", Map.of(), Set.of(), registry));
  }

  private SampleValues withRegistryThatSays(int status, Object answer) throws IOException {
    registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext(
        "/schemas/ids/7",
        exchange -> {
          calls.incrementAndGet();
          try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(answer.toString().getBytes(UTF_8));
          }
        });
    registry.start();
    String url = "http://127.0.0.1:" + registry.getAddress().getPort();
    return with(new SchemaRegistry(new RegistryConnection(url, Optional.empty())));
  }

  private static ConsumerRecord<byte[], byte[]> record(byte[] value) {
    return new ConsumerRecord<>("samples", 0, 0, "anna".getBytes(UTF_8), value);
  }

  private static void assertOnlyWhatFitsIsShown(SampleValues values, String reason)
      throws Exception {
    var fitting = record(Frames.frame(7, Examples.plain()));

    assertThatThrownBy(() -> values.exact(fitting)).hasMessageContaining(reason);
    assertThat(values.likely(fitting)).isEqualTo(Examples.plain());
    assertThat(values.likelyChunk(fitting, "anna"::equals)).isPresent();
    assertThat(values.likelyChunk(fitting, "bo"::equals)).isEmpty();
    assertThat(values.likelyChunk(record(Examples.theirs(7)), subject -> true)).isEmpty();
  }

  @Test
  void whatIsNotFramedPassesUnjudged() throws Exception {
    assertThat(with(null).exact(record(new byte[] {1, 2, 3}))).containsExactly(1, 2, 3);
    assertThat(with(null).exact(record(null))).isEmpty();
  }

  @Test
  void withoutARegistryAFramedValueIsShownButNeverScored() throws Exception {
    assertOnlyWhatFitsIsShown(with(null), "Pass --schema-registry");
  }

  @Test
  void soItIsWhileTheRegistryFails() throws Exception {
    assertOnlyWhatFitsIsShown(withRegistryThatSays(503, ""), "HTTP 503");
  }

  @Test
  void anIdIsLookedUpOnce() throws Exception {
    var answer = JsonNodeFactory.instance.objectNode().put("schema", Examples.THEIRS.toString());
    SampleValues values = withRegistryThatSays(200, answer);

    for (int i = 0; i < 3; i++) {
      assertThat(values.exact(record(Examples.theirs(7)))).isEqualTo(Examples.plain());
    }
    assertThat(calls).hasValue(1);
  }

  @Test
  void anIdThatTheRegistryDeniesIsNotEvenShown() throws Exception {
    SampleValues values = withRegistryThatSays(404, "{\"error_code\": 40403}");

    assertThatThrownBy(() -> values.likely(record(Frames.frame(7, Examples.plain()))))
        .hasMessageContaining("no schema with the id 7");
  }
}
