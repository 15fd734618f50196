package dozewatch.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with its own temporary folder. Closing kills it. */
public final class Launched implements AutoCloseable {
  public final Path tmp;
  private final Process process;
  private final Path out;
  private final Path err;

  public Launched(Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    Path home = Files.createTempDirectory(folder, "process");
    tmp = Files.createDirectory(home.resolve("tmp"));
    out = home.resolve("out");
    err = home.resolve("err");
    var builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().put("TMPDIR", tmp.toString());
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  /** The built command, through its start script. */
  public static Launched dozewatch(Path folder, Object... args) throws IOException {
    return with(Map.of(), folder, args);
  }

  public static Launched logging(String level, Path folder, Object... args) throws IOException {
    return with(Map.of("DOZEWATCH_LOG", level), folder, args);
  }

  public static Launched with(Map<String, String> variables, Path folder, Object... args)
      throws IOException {
    String jar =
        Path.of(System.getProperty("launchedJar", "apps/cli/target/dozewatch.jar"))
            .toAbsolutePath()
            .toString();
    var environment =
        new HashMap<>(Map.of("DOZEWATCH_JAR", jar, "JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
    environment.putAll(variables);
    return new Launched(
        folder,
        environment,
        Outcome.words(
            Path.of("apps/cli/src/main/bin/dozewatch").toAbsolutePath(), Outcome.words(args)));
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public String err() throws IOException {
    return Files.readString(err);
  }

  public Launched awaitText(String text) throws Exception {
    Eventually.holds(
        text + " from " + process.info().command().orElse("a process"),
        () -> {
          boolean alive = process.isAlive();
          boolean found = (out() + err()).contains(text);
          assertThat(found || alive).as("%s%s", out(), err()).isTrue();
          return found;
        });
    return this;
  }

  public Outcome await() throws Exception {
    assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("ends by itself").isTrue();
    return new Outcome(process.exitValue(), out(), err());
  }

  /** SIGTERM, which the JVM treats as it does Ctrl-C. */
  public Outcome stop() throws Exception {
    process.destroy();
    return await();
  }

  /** SIGSTOP: its ports stay open, and nothing answers. */
  public void freeze() throws Exception {
    assertThat(new ProcessBuilder("kill", "-STOP", "" + process.pid()).start().waitFor()).isZero();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
