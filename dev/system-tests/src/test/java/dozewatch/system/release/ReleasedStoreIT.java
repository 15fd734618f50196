package dozewatch.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.cli.Outcome;
import dozewatch.cli.Surface;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.schemas.DriverState;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Results;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store of format 1, with what that release's commands and routes said of it. */
class ReleasedStoreIT {
  private static final Path RELEASED =
      Path.of("dev/system-tests/src/test/resources/released/v2/store");
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void itOpensWholeAndEveryRouteAnswersAsItDid() throws Exception {
    Path file = Files.copy(RELEASED.resolve("fleet.db"), folder.resolve("fleet.db"));
    List<String> before = Files.readAllLines(RELEASED.resolve("history.csv"));
    assertThat(
            Outcome.of("history", "--store", file, "--format=csv")
                .succeeded()
                .out()
                .lines()
                .toList())
        .zipSatisfy(before, (now, then) -> assertThat(now).startsWith(then + ","));

    try (var broker = new EmbeddedKafka(folder.resolve("kafka"));
        var results = new Results(LocalStack.topics(broker.address(), "dozewatch", 1).kafka);
        var store = Store.open(new Location.Sqlite(file));
        var dashboard =
            new Dashboard(
                results.kafka,
                new Access("127.0.0.1", 0, Optional.empty()),
                Optional.of(
                    new Dashboard.Keeping(store, Duration.ofDays(36_500), warning -> {})))) {
      URI base = URI.create(dashboard.address());
      for (var answer : JSON.readTree(RELEASED.resolve("answers.json").toFile()).properties()) {
        assertHolds(answer.getKey(), fetch(base.resolve(answer.getKey())), answer.getValue());
      }
      for (String page :
          "/ /fleet.js /style.css /history /history.js /review /review.js".split(" ", -1)) {
        try (var in = base.resolve(page).toURL().openStream()) {
          assertThat(in.readAllBytes()).as(page).isNotEmpty();
        }
      }

      results.drive("anna", "s").status(DriverState.AWAKE).doze(98, 100);
      URI fleet = base.resolve("events/fleet");
      Eventually.holds(
          "the doze",
          () -> fetch(fleet).path("alerts").size() == 2 && !fetch(fleet).path("drivers").isEmpty());
      assertThat(Surface.ofJson("fleet", fetch(fleet)))
          .containsAll(Files.readAllLines(RELEASED.resolve("fleet-keys.txt")));
      assertThat(fetch(base.resolve("events/trace")).toString())
          .startsWith("{\"pieces\":[],\"judged\":{\"untilS\":0.0,\"dozes\":[]}");
    }
  }

  /** Of a stream, the first event. */
  private static JsonNode fetch(URI address) throws Exception {
    try (var in =
        new BufferedReader(
            new InputStreamReader(address.toURL().openStream(), StandardCharsets.UTF_8))) {
      return JSON.readTree(in.readLine().replaceFirst("^data: ", ""));
    }
  }

  /** Objects may have gained keys. */
  private static void assertHolds(String path, JsonNode now, JsonNode then) {
    if (then.isObject()) {
      then.properties()
          .forEach(p -> assertHolds(path + "." + p.getKey(), now.path(p.getKey()), p.getValue()));
    } else if (then.isArray()) {
      assertThat(now.size()).as(path).isEqualTo(then.size());
      for (int i = 0; i < then.size(); i++) {
        assertHolds(path + "[]", now.get(i), then.get(i));
      }
    } else {
      assertThat(now).as(path).isEqualTo(then);
    }
  }
}
