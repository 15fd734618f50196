package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.job.history.tables.AlertRow;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.history.tables.SessionRow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two runs' tables that differ in known ways. */
class CompareTest {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");

  @TempDir Path folder;

  private final class Scored {
    final Path path;
    final List<EpisodeRow> episodes = new ArrayList<>();
    final List<AlertRow> alerts = new ArrayList<>();
    final List<SessionRow> sessions = new ArrayList<>();

    Scored(String name, String... subjects) {
      path = folder.resolve(name);
      for (String subject : subjects) {
        sessions.add(new SessionRow("file", subject, "s", START, 2, 1, "v", "normal", null, null));
      }
    }

    Scored doze(String subject, String type, double sd, double ed, double warnedAt) {
      String id = subject + sd;
      episodes.add(
          new EpisodeRow(
              subject,
              "s",
              type,
              sd,
              sd,
              ed,
              ed,
              "eyes_opened",
              1,
              "v",
              id,
              START,
              START.plusSeconds((long) sd),
              START,
              START,
              START,
              true));
      for (double at : List.of(ed, warnedAt)) {
        alerts.add(
            new AlertRow(subject, "s", "KIND", sd, at, null, id + at, id, START, START, true));
      }
      return this;
    }

    Path write() throws Exception {
      var tables = new ResultFolder(path.toString());
      tables.write(ResultFolder.EPISODES, "rows", episodes);
      tables.write(ResultFolder.ALERTS, "rows", alerts);
      tables.write(ResultFolder.SESSIONS, "rows", sessions);
      return path;
    }
  }

  @Test
  void eachKindOfChangeIsListedAndCounted() throws Exception {
    Path before =
        new Scored("old", "anna", "=bo", "gone")
            .doze("anna", "Doze1", 10, 13, 11.4)
            .doze("anna", "Doze1", 20, 23, 21.4)
            .doze("anna", "Doze1", 30, 40, 31.4)
            .doze("anna", "Doze2", 50, 60, 53)
            .doze("gone", "Doze1", 1, 3, 2)
            .write();
    Path after =
        new Scored("new", "anna", "=bo")
            .doze("anna", "Doze1", 10.1, 13, 11.4)
            .doze("anna", "Doze2", 30, 40, 34)
            .doze("anna", "Doze2", 50, 57, 51.5)
            .doze("anna", "Doze1", 58, 60, 59)
            .doze("=bo", "Doze1", 5, 8, 6.4)
            .write();

    Outcome changes = Outcome.of("compare", before, after, "--format=csv").succeeded();

    assertThat(changes.out().lines())
        .containsExactly(
            "subject,session,change,sd,ed,sd_utc,old_type,new_type,old_warned_at,new_warned_at",
            "'=bo,s,gained,5.00,8.00,2026-03-02T06:00:05Z,,Doze1,,6.40",
            "anna,s,lost,20.00,23.00,2026-03-02T06:00:20Z,Doze1,,21.40,",
            "anna,s,retyped+later,30.00,40.00,2026-03-02T06:00:30Z,Doze1,Doze2,31.40,34.00",
            "anna,s,earlier,50.00,57.00,2026-03-02T06:00:50Z,Doze2,Doze2,53.00,51.50",
            "anna,s,gained,58.00,60.00,2026-03-02T06:00:58Z,,Doze1,,59.00");
    assertThat(changes.err()).contains("gone/s is only in " + before);
    assertThat(Outcome.of("compare", before, after, "--totals", "--format=json").json().get(1))
        .hasToString(
            "{\"subject\":\"anna\",\"hours\":2.0,\"old\":4,\"new\":4,\"gained\":1,\"lost\":1,\"retyped\":1,\"earlier\":1,\"later\":1}");
    assertThat(Outcome.of("compare", before, after).succeeded().out())
        .containsPattern("\\(all\\) +4.00 +4 +5 +2 +1 +1 +1 +1");
  }

  @Test
  void whatIsNoWholeRunIsRefused() throws Exception {
    Path whole = new Scored("whole", "anna").write();
    Path broken = new Scored("broken", "anna").write();
    Files.writeString(broken.resolve("alerts/rows.parquet"), "PAR1");

    Outcome.of("compare", whole, folder).refused("has no table sessions");
    Outcome.of("compare", whole, broken).refused("alerts/rows.parquet cannot be read");
    Outcome.of("compare", whole, new Scored("other", "bo").write()).refused("no session in common");
    Outcome.of("compare", whole, new Scored("cut", "anna").doze("bo", "Doze1", 1, 2, 2).write())
        .refused("has not finished");
  }
}
