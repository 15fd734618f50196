package dozewatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.embedded.Lifetime;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;

/**
 * A part of the benchmark in a JVM of its own. It says one line when it is ready. When its input
 * closes, which it also does if the benchmark dies, it says its report in another and ends.
 */
final class Child implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  final String greeting;
  private final String name;
  private final Process process;
  private final BufferedReader said;

  static Child start(Lifetime lifetime, Class<?> main, String... args) throws Exception {
    return lifetime.start(() -> new Child(main, lifetime.scratch("child"), args));
  }

  private Child(Class<?> main, Path scratch, String... args) throws IOException {
    name = main.getSimpleName();
    List<String> command = java(main, scratch);
    command.addAll(List.of(args));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    said = process.inputReader(UTF_8);
    greeting = nextLine();
  }

  /** This JVM again, with those of its options that match. */
  static List<String> java(String options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.matches(options))
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    return command;
  }

  /** With this JVM's own options for its heap, collector and compiler. */
  static List<String> java(Class<?> main, Path scratch) {
    List<String> command = java("-Xm.*|-XX:(?!.*FlightRecord).*");
    command.add("--add-opens=java.base/java.util=ALL-UNNAMED");
    command.add("-Djava.io.tmpdir=" + scratch);
    command.add("-Dorg.slf4j.simpleLogger.logFile=System.err");
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=error");
    command.add(main.getName());
    return command;
  }

  /** Of any other program. Returns how many seconds it took from start to exit. */
  static double run(ProcessBuilder command) throws IOException, InterruptedException {
    long startNs = System.nanoTime();
    Process process = command.start();
    try {
      if (process.waitFor() != 0) {
        throw new IllegalStateException(String.join(" ", command.command()) + " failed");
      }
    } finally {
      process.destroy();
    }
    return Rig.secondsSince(startNs);
  }

  /** For a main, whose servers would otherwise keep the process up. */
  static void endOnFailure() {
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              LoggerFactory.getLogger(Child.class).error("Stopping", failure);
              Runtime.getRuntime().halt(1);
            });
  }

  /** The child's side. */
  static void serve(String greeting, Callable<?> report) throws Exception {
    System.out.println(greeting);
    System.in.transferTo(OutputStream.nullOutputStream());
    System.out.println(JSON.writeValueAsString(report.call()));
    Runtime.getRuntime().halt(0);
  }

  void throwIfStopped() {
    if (!process.isAlive()) {
      throw stopped();
    }
  }

  /** Empty except on Linux. */
  Optional<Long> residentMb() throws IOException {
    Path status = Path.of("/proc/%d/status".formatted(process.pid()));
    return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("VmRSS:"))
            .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
            .findAny();
  }

  <T> T finish(Class<T> report) throws IOException {
    process.getOutputStream().close();
    return JSON.readValue(nextLine(), report);
  }

  private String nextLine() throws IOException {
    return Optional.ofNullable(said.readLine()).orElseThrow(this::stopped);
  }

  private IllegalStateException stopped() {
    return new IllegalStateException("the benchmark's " + name + " has stopped");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
