package dozewatch.system.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.cli.Outcome;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The output of a bounded run, as our own reader and as users' tools see it. */
public final class Tables {
  private Tables() {}

  public static <T extends Record> List<T> rows(Object folder, ResultFolder.Table<T> table) {
    List<T> rows = new ArrayList<>();
    new ResultFolder(folder.toString()).read(table, rows::add);
    return rows;
  }

  public static List<EpisodeRow> episodes(Object folder) {
    return rows(folder, ResultFolder.EPISODES);
  }

  /** What {@code detect} finds with these arguments. */
  public static List<EpisodeRow> detected(Object... args) throws Exception {
    List<EpisodeRow> rows = new ArrayList<>();
    for (JsonNode episode :
        new ObjectMapper()
            .readTree(Outcome.of("detect", "--format=json", Outcome.words(args)).out())) {
      rows.add(
          EpisodeRow.of(
              WireCodec.EPISODES.decodeAnyFormat(
                  episode.toString().getBytes(StandardCharsets.UTF_8))));
    }
    return rows;
  }

  /** One answer for each pair of a tool (duckdb, pandas or mne) and what it is to open. */
  public static JsonNode seenBy(Path scratch, Object... pairs) throws Exception {
    List<String> command =
        Outcome.words(
            Tools.cached("readers-venv").resolve("bin/python"),
            Path.of("dev/system-tests/src/test/python/read.py").toAbsolutePath(),
            Outcome.words(pairs));
    try (var python = new Launched(scratch, Map.of(), command)) {
      return python.await().json();
    }
  }
}
