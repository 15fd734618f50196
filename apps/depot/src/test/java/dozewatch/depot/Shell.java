package dozewatch.depot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;

/** What a script returned, and all that it printed. */
record Shell(int status, String output) {
  static Shell run(Path folder, String script, Object... words) throws Exception {
    var command =
        Stream.concat(Stream.of("sh", "-c", script, "sh"), Stream.of(words).map(String::valueOf));
    Process process =
        new ProcessBuilder(command.toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Shell(process.waitFor(), output);
  }

  Shell succeeded() {
    assertThat(status).as(output).isZero();
    return this;
  }
}
