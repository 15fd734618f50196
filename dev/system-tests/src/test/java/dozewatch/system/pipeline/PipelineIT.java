package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.system.harness.Launched;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built command, with its real broker and real Flink. */
class PipelineIT {
  @TempDir Path folder;

  @Test
  void demoShowsAlertsAndBothTypesAndCleansUp() throws Exception {
    try (var demo = Launched.dozewatch(folder, "demo", "--speed", 30)) {
      Outcome outcome = demo.await().succeeded();

      assertThat(outcome.out()).contains("simulated", "eyes closed", "sleep onset");
      assertThat(outcome.out()).containsPattern("[1-9]\\d* Doze1, [1-9]\\d* Doze2");
      assertThat(outcome.err().lines()).hasSize(1);
      assertThat(demo.tmp).isEmptyDirectory();
    }
  }

  @Test
  void runPrintsWhatDetectPrintsOnEveryRealAndSplicedRecording() throws Exception {
    List<Path> files = new ArrayList<>(RealData.recordings("closures"));
    files.addAll(RealData.recordings("spliced"));
    try (var run = Launched.dozewatch(folder, "run", files, "--format", "csv")) {
      Outcome outcome = run.await().succeeded();

      assertThat(outcome.out()).isEqualTo(Outcome.of("detect", files, "--format", "csv").out());
      List<List<String>> rows =
          outcome.rows().stream().filter(row -> row.get(0).equals("tutorial-p1-run2")).toList();
      double[] marked = {5.40, 15.64, 25.84, 35.86, 46.00, 56.50};
      assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row.get(3))).toArray())
          .containsExactly(marked, within(0.3));
      assertThat(rows.get(5)).contains("60.804", "session_ended");
    }
  }

  @Test
  void thePartsWorkTogetherAndStopCleanly() throws Exception {
    Path drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 2).succeeded();
    int dozes = Outcome.of("detect", drive, "--format", "csv").rows().size();
    try (var job = Launched.dozewatch(folder, "job", "--output-format", "json")) {
      String servers = "--bootstrap-servers=" + job.awaitText("Ctrl-C").out().strip();
      assertThat(servers).contains("=127.0.0.1:");

      Outcome.of("replay", drive, servers, "--speed", "max", "--drivers", 3).succeeded();
      try (var tail =
          Launched.dozewatch(folder, "tail", "episodes", servers, "--count", 3 * dozes)) {
        assertThat(tail.await().succeeded().out().lines())
            .filteredOn(line -> line.contains("\"subject\":\"drive-2\""))
            .hasSize(dozes);
      }
      assertThat(Outcome.of("tail", "dozewatch.samples", servers, "--no-follow").out().lines())
          .hasSize(3 * 120);

      assertThat(job.stop().err()).doesNotContain("Exception");
      assertThat(job.tmp).isEmptyDirectory();
    }
  }
}
