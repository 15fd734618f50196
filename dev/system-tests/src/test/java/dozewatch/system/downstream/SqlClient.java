package dozewatch.system.downstream;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.system.harness.Cluster;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.runtime.util.EnvironmentInformation;

/** Flink's own SQL client with the stock connector. It runs its queries in its own process. */
final class SqlClient {
  private final Path folder;
  private final Path home;

  SqlClient(Path folder) throws IOException {
    this.folder = folder;
    home = Cluster.install(folder.resolve("flink"));
    try (var jars =
        Files.newDirectoryStream(
            Tools.cached("flink-sql-" + EnvironmentInformation.getVersion()))) {
      for (Path jar : jars) {
        Files.copy(jar, home.resolve("lib").resolve(jar.getFileName()));
      }
    }
    Files.writeString(
        home.resolve("conf/config.yaml"),
        """
        execution.target: local
        rest.bind-address: 127.0.0.1
        jobmanager.bind-host: 127.0.0.1
        taskmanager.bind-host: 127.0.0.1
        taskmanager.host: 127.0.0.1
        table.display.max-column-width: 300
        env.java.opts.all: -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=tmp -Duser.home=tmp
        """);
  }

  Launched start(String initialization, String script) throws IOException {
    return new Launched(
        folder,
        Map.of("FLINK_HOME", home.toString()),
        Outcome.words(
            home.resolve("bin/sql-client.sh"),
            List.of(
                "-i",
                Files.writeString(Files.createTempFile(folder, "tables", ".sql"), initialization)),
            List.of(
                "-f", Files.writeString(Files.createTempFile(folder, "queries", ".sql"), script))));
  }

  /** Each query's rows. Of a stream, those that stand after its last change. */
  static List<List<List<String>>> answers(Outcome outcome) {
    assertThat(outcome.succeeded().out()).doesNotContain("[ERROR]");
    List<List<List<String>>> answers = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    boolean isHeading = true;
    for (String line : outcome.out().lines().toList()) {
      if (line.matches(".*(Received a total of|rows? in set|Empty set).*")) {
        answers.add(rows);
        rows = new ArrayList<>();
        isHeading = true;
      } else if (line.startsWith("| ") && isHeading) {
        isHeading = false;
      } else if (line.startsWith("| ")) {
        List<String> cells = Stream.of(line.substring(1).split("\\|")).map(String::strip).toList();
        switch (cells.get(0)) {
          case "+I", "+U" -> rows.add(cells.subList(1, cells.size()));
          case "-D", "-U" ->
              assertThat(rows.remove(cells.subList(1, cells.size()))).as(line).isTrue();
          default -> rows.add(cells);
        }
      }
    }
    return answers;
  }
}
