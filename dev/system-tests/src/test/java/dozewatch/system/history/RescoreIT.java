package dozewatch.system.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.detection.Sketch;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.history.tables.SessionRow;
import dozewatch.kafka.EpisodeColumns;
import dozewatch.system.harness.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Recordings through the bounded job. */
class RescoreIT {
  @TempDir Path folder;

  private Path drives() throws Exception {
    Path drives = Files.createDirectories(folder.resolve("my dépôt #1/week"));
    Outcome.of("simulate", drives.resolve("anna.mat"), "--seed=1", "--minutes=1").succeeded();
    Outcome.of("simulate", drives.resolve("bo.mat"), "--seed=2", "--minutes=1").succeeded();
    return drives;
  }

  /** At 100 Hz, with a dated time column. */
  private static List<String> table(Sketch sketch) {
    List<String> lines = new ArrayList<>(List.of("time,VEOG,O2"));
    for (int i = 0; i < sketch.veog.length; i++) {
      lines.add(
          Instant.parse("2026-03-02T06:00:00Z").plusMillis(10L * i)
              + ","
              + sketch.veog[i]
              + ","
              + sketch.eeg[i]);
    }
    return lines;
  }

  @Test
  void eachInputHasARowAndABadOneStopsNoOther() throws Exception {
    Path drives = drives();
    Files.write(
        drives.resolve("cut.mat"),
        Arrays.copyOf(Files.readAllBytes(drives.resolve("bo.mat")), 5000));
    var gappy = new Sketch(40, 100).blinking(1, 40);
    Files.write(drives.resolve("dated.csv"), table(gappy.set(gappy.eeg, 30, 40, t -> 0)));
    List<String> spoilt = table(new Sketch(100, 100));
    spoilt.set(9000, spoilt.get(9000).replaceFirst(",[^,]*$", ",oops"));
    Files.write(drives.resolve("spoilt.csv"), spoilt);
    Path out = folder.resolve("out é");

    Outcome run = Outcome.of("rescore", drives, folder.resolve("absent"), "--out", out);

    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains(
            "Scoring 100%",
            "cut.mat: the file is truncated", "absent: no such file", "dated.csv: the EEG is flat");
    assertThat(Tables.episodes(out))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(Tables.detected(drives));
    Map<String, SessionRow> rows =
        Tables.rows(out, ResultFolder.SESSIONS).stream()
            .collect(Collectors.toMap(SessionRow::subject, row -> row));
    assertThat(rows).containsOnlyKeys("anna", "bo", "cut", "dated", "spoilt", "absent");
    assertThat(rows.get("anna").error()).isNull();
    assertThat(rows.get("anna").modelVersion())
        .isEqualTo(Tables.episodes(out).get(0).modelVersion());
    assertThat(rows.get("cut").sessionStart()).isNull();
    assertThat(rows.get("spoilt").error()).contains("line 9001", "oops");
    SessionRow dated = rows.get("dated");
    assertThat(dated.sessionStart()).isEqualTo("2026-03-02T06:00:00Z");
    assertThat(dated.hours() * 3600).isCloseTo(40, within(0.1));
    assertThat(dated.watchedShare()).isBetween(0.65, 0.78);

    Outcome.of("rescore", drives, "--out", out).refused("holds results already");
    assertThat(Outcome.of("compare", out, out).succeeded().err())
        .contains("could not read", "spoilt.csv");
  }

  @Test
  @Tag("slow")
  void anotherOfFlinksFileSystemsServesForInputAndOutput() throws Exception {
    Path drives = drives();
    Files.writeString(drives.resolve("notes.txt"), "rain after lunch\n");
    FileUtils.copyDirectory(
        RealData.path("headsets/bids_type").toFile(), drives.resolve("bids").toFile());
    String out = "far:" + folder.resolve("out");

    Outcome run = Outcome.of("rescore", "far:" + drives, "--out", out, "--subject=one");

    assertThat(run.succeeded().err())
        .contains("far:" + drives + "/notes.txt is skipped")
        .doesNotContain("staged");
    assertThat(Tables.episodes(out))
        .map(row -> List.of(row.id(), row.type(), row.ed()))
        .containsExactlyInAnyOrderElementsOf(
            Tables.detected(drives, "--subject=one").stream()
                .map(row -> List.of(row.id(), row.type(), row.ed()))
                .toList());
    assertThat(Tables.rows(out, ResultFolder.SESSIONS))
        .map(SessionRow::input)
        .contains("far:" + drives + "/anna.mat");
  }

  @Test
  @Tag("slow")
  void realRecordingsGiveDetectsEpisodesToDuckDbAndPandasAtAnyParallelism() throws Exception {
    List<Path> inputs =
        Stream.of("people/open", "closures", "spliced").map(RealData::path).toList();
    List<EpisodeRow> expected = Tables.detected(inputs);
    assertThat(expected).hasSizeGreaterThan(100);
    for (int parallelism : List.of(1, 2)) {
      Path out = folder.resolve("p" + parallelism);
      Outcome.of("rescore", inputs, "--out", out, "--parallelism", parallelism).succeeded();

      assertThat(Tables.episodes(out)).containsExactlyInAnyOrderElementsOf(expected);
      JsonNode seen =
          Tables.seenBy(
              folder,
              List.of("duckdb", "SELECT * FROM '" + out + "/episodes/*.parquet'"),
              List.of("pandas", out.resolve("episodes")),
              List.of("pandas", out.resolve("sessions")),
              List.of("duckdb", manualsQuery().replace("'scored/", "'" + out + "/")));
      for (JsonNode table : List.of(seen.get(0), seen.get(1))) {
        assertThat(table.get(0).fieldNames())
            .toIterable()
            .startsWith(EpisodeColumns.HEADER.split(","));
        assertThat(table)
            .map(
                row ->
                    List.of(
                            row.get("id").asText(),
                            row.get("type").asText(),
                            row.get("ed").asDouble(),
                            row.get("sd_utc").asLong())
                        .toString())
            .containsExactlyInAnyOrderElementsOf(
                expected.stream()
                    .map(
                        row ->
                            List.of(row.id(), row.type(), row.ed(), row.sdUtc().toEpochMilli())
                                .toString())
                    .toList());
      }
      assertThat(seen.get(2)).hasSameSizeAs(seen.get(3)).hasSizeGreaterThan(120);
      assertThat(seen.get(3).findValues("dozes").stream().mapToInt(JsonNode::asInt).sum())
          .isEqualTo(expected.size());
    }
  }

  private static String manualsQuery() throws Exception {
    String page = Files.readString(Path.of("docs/history.md"));
    int from = page.indexOf("```sql") + "```sql".length();
    return page.substring(from, page.indexOf("```", from));
  }

  @Test
  void flagsThatDoNotFitAreRefusedBeforeAnythingIsWritten() {
    Path out = folder.resolve("out");

    Outcome.of("rescore", "--out", out).refused("either recordings, or --bootstrap-servers");
    Outcome.of("rescore", "a.mat", "--from=2026-03-01", "--out", out)
        .refused("only to the samples topic");
    Outcome.of("rescore", "--bootstrap-servers=127.0.0.1:1", "--from=monday", "--out", out)
        .refused("--from takes a time");
    Outcome.of("rescore", "--bootstrap-servers=127.0.0.1:1", "--unit=mV", "--out", out)
        .refused("only to recordings");
    Outcome.of("rescore", "a.mat", "--out", "nowhere://bucket/out").refused("nowhere://bucket/out");

    assertThat(out).doesNotExist();
  }
}
