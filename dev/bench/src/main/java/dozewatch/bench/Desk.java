package dozewatch.bench;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Reviews;
import dozewatch.dashboard.store.Store;
import dozewatch.dashboard.store.Trends;
import dozewatch.detection.Floats;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The dashboard on a full store: first its history pages, then a live fleet through the job. */
public final class Desk {
  private static final List<String> PAGES =
      List.of(
          "api/history?days=1",
          "api/history?days=7",
          "api/history?days=36500",
          "api/history?days=36500&subject=driver-7",
          "api/review");
  private static final ObjectMapper JSON = new ObjectMapper();

  private Desk() {}

  public static void measure(
      Workload workload, int episodes, Optional<Location> location, Figures figures)
      throws Exception {
    Workload.Expected expected = workload.expected();
    try (var rig = new Rig();
        var store =
            Store.openOrCreate(
                location.orElse(new Location.Sqlite(rig.scratch("store").resolve("bench.db"))))) {
      require(
          new Trends(store).isEmpty(),
          "bench fills --store with made-up drivers, so it must be empty.");
      SimulatedHistory.fill(store, workload.drivers(), episodes);
      var keeping = new Dashboard.Keeping(store, Dashboard.KEEP_CLIPS, warning -> {});
      try (var dashboard =
          new Dashboard(
              rig.kafka, new Access("127.0.0.1", 0, Optional.empty()), Optional.of(keeping))) {
        URI base = URI.create(dashboard.address());
        figures.put("desk_slowest_page_ms", slowestPageMs(base));
        rig.startProduction();
        var watch = new Watch(new LiveFleet(workload, rig.kafka, () -> false));
        watch.follow(base.resolve("events/fleet"));
        long sentNs = System.nanoTime();
        rig.awaitEnded(Workload.SESSION, workload.drivers());
        rig.checkEpisodes(expected);
        rig.await(() -> new Reviews(store).progress(false).waiting() >= expected.episodes().size());
        double[] latenciesMs = watch.latencies.values().stream().mapToDouble(ms -> ms).toArray();
        figures.put("desk_alert_p99_ms", Floats.percentile(latenciesMs, 0.99));
        figures.put("desk_stale_share", (double) watch.stale / watch.updates);
        // From the last sample until every episode and clip was stored.
        figures.put("desk_catch_up_s", Rig.secondsSince(sentNs));
      }
    }
  }

  private static double slowestPageMs(URI base) throws IOException {
    long slowestNs = 0;
    for (String page : PAGES) {
      long startNs = System.nanoTime();
      JSON.readTree(fetch(base.resolve(page)));
      slowestNs = Math.max(slowestNs, System.nanoTime() - startNs);
    }
    return (double) slowestNs / 1e6;
  }

  private static InputStream fetch(URI address) throws IOException {
    return address.toURL().openStream();
  }

  /** Reads the live page's stream as a browser would. A stale update has a banner about the job. */
  private static final class Watch {
    final LiveFleet fleet;
    final Map<Long, Double> latencies = new HashMap<>();
    int updates;
    int stale;

    Watch(LiveFleet fleet) {
      this.fleet = fleet;
    }

    void follow(URI stream) throws Exception {
      try (var lines =
          new BufferedReader(new InputStreamReader(fetch(stream), StandardCharsets.UTF_8))) {
        while (!fleet.sending.isDone()) {
          String line = Objects.requireNonNull(lines.readLine());
          if (line.startsWith("data: ")) {
            accept(JSON.readTree(line.substring("data: ".length())));
          }
        }
      }
      fleet.sending.get();
    }

    private void accept(JsonNode page) {
      updates++;
      stale += page.path("job").asText().equals("RUNNING") ? 0 : 1;
      for (JsonNode alert : page.path("alerts")) {
        latencies.computeIfAbsent(
            alert.path("number").asLong(),
            unused ->
                fleet.latencyMs(alert.at("/key/subject").asText(), alert.path("atS").asDouble()));
      }
    }
  }
}
