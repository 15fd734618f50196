package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.bench.Delay;
import dozewatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class BenchIT {
  /** That it runs and agrees with detect. How fast is not a test's business. */
  @Test
  void aSmallBenchmarkGivesEveryFigure() throws IOException {
    JsonNode figures =
        Outcome.of(
                "bench",
                "--json",
                "--drivers=30",
                "--seconds=20",
                "--live-seconds=10",
                "--replay-seconds=100",
                "--backlog-seconds=20",
                "--episodes=1000",
                "--only=pipeline,transport,inference,textbook,live,replay,desk,backlog")
            .json();

    for (String key :
        "pipeline transport desk_slowest_page_ms desk_catch_up_s backlog_caught_up_s replay_alone replay_beside_live inference_only reference textbook live_drivers live_p99_ms state_bytes_per_driver"
            .split(" ", -1)) {
      assertThat(figures.path(key).asDouble()).as(key).isPositive();
    }
    assertThat(figures.fieldNames())
        .toIterable()
        .contains("data", "cores", "windows_scored_share", "live_alerts", "live_p50_ms")
        .contains("live_lag_growth_ms", "live_resident_mb", "live_p999_ms", "live_start_worst_ms");
    assertThat(figures.path("live_slow_alerts"))
        .isNotEmpty()
        .allSatisfy(
            alert ->
                assertThat(Delay.PARTS.stream().mapToDouble(it -> alert.get(it).asDouble()).sum())
                    .isCloseTo(alert.get("total_ms").asDouble(), within(0.1)));
  }

  @Test
  void referenceModelsRunInTheSameJob(@TempDir Path folder) {
    Path drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 0.1, "--rate", 1000).succeeded();
    String models = "--models=dev/bench/src/main/resources/dozewatch/reference";

    assertThat(Outcome.of("run", drive, models).succeeded().out())
        .isEqualTo(Outcome.of("detect", drive, models).out());
  }
}
