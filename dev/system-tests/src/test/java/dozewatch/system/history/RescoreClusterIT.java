package dozewatch.system.history;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.history.tables.SessionRow;
import dozewatch.system.harness.Cluster;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cluster jar's bounded run, on Flink's distribution. */
@Tag("slow")
class RescoreClusterIT {
  @TempDir Path folder;

  @Test
  void aKilledTaskManagerLosesAndDoublesNothing() throws Exception {
    List<Path> inputs =
        Stream.of("people/open", "closures", "spliced").map(RealData::path).toList();
    List<EpisodeRow> expected = Tables.detected(inputs);
    Path out = folder.resolve("scored");
    try (var cluster = new Cluster(folder)) {
      cluster.startJobManager();
      List<Launched> managers = List.of(cluster.startTaskManager(), cluster.startTaskManager());
      for (Launched manager : managers) {
        manager.awaitText("Successful registration at resource manager");
      }
      Launched client = cluster.runAttached("-p", 2, Cluster.JAR, "rescore", inputs, "--out", out);
      client.awaitText("JobID");
      String job = "/jobs/" + cluster.rest("/jobs").at("/jobs/0/id").asText();

      Eventually.holds("a committed row", () -> !Tables.rows(out, ResultFolder.SESSIONS).isEmpty());
      int committed = Tables.rows(out, ResultFolder.SESSIONS).size();
      managers.get(0).kill();

      Outcome run = client.await().succeeded();
      List<SessionRow> sessions = Tables.rows(out, ResultFolder.SESSIONS);
      assertThat(committed).as("it was killed in mid-run").isLessThan(sessions.size());
      assertThat(cluster.rest(job + "/checkpoints").at("/counts/restored").asInt()).isPositive();
      assertThat(run.err()).contains("Found " + expected.size() + " doze(s)");
      assertThat(Tables.episodes(out)).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(sessions)
          .map(SessionRow::input)
          .doesNotHaveDuplicates()
          .hasSize(inputs.stream().mapToInt(RescoreClusterIT::count).sum());
      assertThat(Tables.rows(out, ResultFolder.ALERTS))
          .doesNotHaveDuplicates()
          .filteredOn(row -> row.kind().equals("CLEARED"))
          .hasSameSizeAs(expected);
    }
  }

  private static int count(Path recordings) {
    return recordings.toFile().list((folder, name) -> name.endsWith(".mat")).length;
  }
}
