package dozewatch.system.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.GlobalConfiguration;

/**
 * Flink's own distribution, set up as docs/operations.md says, and a broker. All are processes on
 * loopback.
 */
public final class Cluster implements AutoCloseable {
  public static final Path JAR = Path.of("job/target/dozewatch-cluster.jar").toAbsolutePath();

  public final Path home;
  private final Path folder;
  private final List<Integer> ports = unusedPorts(4);
  private final List<Launched> processes = new ArrayList<>();
  private Launched broker;

  public Cluster(Path folder) throws IOException {
    this.folder = folder;
    home = install(folder.resolve("flink"));
    Map<String, String> config =
        new TreeMap<>(GlobalConfiguration.loadConfiguration("deploy/flink").toMap());
    // The reporter would listen beyond loopback.
    config.keySet().removeIf(key -> key.startsWith("metrics.reporter"));
    for (String key :
        List.of(
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host",
            "rest.address",
            "rest.bind-address")) {
      config.put(key, EmbeddedKafka.LOOPBACK);
    }
    config.put("jobmanager.rpc.port", ports.get(2).toString());
    config.put("rest.port", ports.get(3).toString());
    config.put("metrics.fetcher.update-interval", "500ms");
    config.put("execution.checkpointing.dir", "file:" + folder.resolve("checkpoints"));
    config.put("execution.checkpointing.savepoint-dir", "file:" + folder.resolve("savepoints"));
    // Five JVMs share two cores.
    config.put(
        "env.java.default-opts.all",
        "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=tmp");
    Files.write(
        home.resolve("conf/config.yaml"),
        config.entrySet().stream()
            .map(e -> "%s: '%s'".formatted(e.getKey(), e.getValue()))
            .toList());
  }

  /** A copy of the distribution with ONNX Runtime in lib/ and our configuration as it is. */
  public static Path install(Path home) throws IOException {
    Path distribution = Tools.flink();
    try (Stream<Path> files = Files.walk(distribution)) {
      for (Path file : files.toList()) {
        Path copy = home.resolve(distribution.relativize(file).toString());
        if (file.toString().endsWith(".jar")) {
          Files.createSymbolicLink(copy, file);
        } else {
          Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
      }
    }
    try (var jars =
        Files.newDirectoryStream(
            Path.of("apps/cli/target/lib").toAbsolutePath(), "onnxruntime-*.jar")) {
      for (Path jar : jars) {
        Files.createSymbolicLink(home.resolve("lib").resolve(jar.getFileName()), jar);
      }
    }
    Files.copy(
        Path.of("deploy/flink/config.yaml"),
        home.resolve("conf/config.yaml"),
        StandardCopyOption.REPLACE_EXISTING);
    return home;
  }

  /** Below those that the system hands out, since they stay unbound while the JVMs start. */
  private static List<Integer> unusedPorts(int count) {
    return new Random()
        .ints(20_000, 32_000)
        .distinct()
        .filter(Cluster::isUnused)
        .limit(count)
        .boxed()
        .toList();
  }

  private static boolean isUnused(int port) {
    try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }

  public String servers() {
    return EmbeddedKafka.LOOPBACK + ":" + ports.get(0);
  }

  public void startBroker() throws Exception {
    String classes =
        Stream.of("dev/system-tests/target/test-classes", "apps/cli/target/dozewatch.jar")
            .map(name -> Path.of(name).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    broker =
        launch(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of(
                "-Xmx600m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=tmp"),
            List.of("-cp", classes, BrokerMain.class.getName()),
            List.of(folder.resolve("kafka"), ports.get(0), ports.get(1)));
    broker.awaitText("ready at");
  }

  public void killBroker() {
    broker.kill();
  }

  public void startJobManager() throws IOException {
    launch(home.resolve("bin/jobmanager.sh"), "start-foreground");
  }

  /** As in the image and on Kubernetes: the job manager runs the jar's main itself. */
  public Launched startApplication(Object... jobFlags) throws IOException {
    Path jar = Files.createDirectories(home.resolve("usrlib")).resolve(JAR.getFileName());
    if (!Files.exists(jar)) {
      Files.copy(JAR, jar);
    }
    return launch(
        Path.of("deploy/compose/jobmanager").toAbsolutePath(),
        folder,
        "--bootstrap-servers",
        servers(),
        List.of(jobFlags));
  }

  public Launched startTaskManager(String... settings) throws IOException {
    return launch(
        home.resolve("bin/taskmanager.sh"),
        "start-foreground",
        Stream.of(settings).map(setting -> "-D" + setting).toList());
  }

  /**
   * The submit line of the docs, with our broker and these flags for its own. Returns the job's id.
   */
  public String submit(List<?> flinkFlags, Object... jobFlags) throws Exception {
    String line =
        find("(?m)^flink (run -d -p .*)$", Files.readString(Path.of("docs/operations.md")));
    List<Object> words =
        new ArrayList<>(
            List.of(
                line.replace("kafka:9092", servers())
                    .replace("--replication-factor 3", "--replication-factor 1")
                    .split(" ")));
    words.set(words.indexOf("job/target/dozewatch-cluster.jar"), JAR);
    words.remove(3);
    words.set(2, flinkFlags);
    return find("JobID (\\w+)", flink(words.toArray(), jobFlags));
  }

  /** {@code flink run}, which waits for the job's end. */
  public Launched runAttached(Object... args) throws IOException {
    return launch(home.resolve("bin/flink"), "run", Outcome.words(args));
  }

  /** Returns the savepoint. */
  public String stop(String job) throws Exception {
    return find("Path: (\\S+)", flink(new Object[] {"stop", job}));
  }

  public JsonNode rest(String path) throws IOException {
    return new ObjectMapper()
        .readTree(URI.create("http://127.0.0.1:" + ports.get(3) + path).toURL().openStream());
  }

  private String flink(Object[] command, Object... more) throws Exception {
    return launch(home.resolve("bin/flink"), Outcome.words(command), Outcome.words(more))
        .await()
        .succeeded()
        .out();
  }

  private static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    if (!matcher.find()) {
      throw new AssertionError(text);
    }
    return matcher.group(1);
  }

  private Launched launch(Object... command) throws IOException {
    var process =
        new Launched(
            folder,
            Map.of("FLINK_HOME", home.toString(), "FLINK_PID_DIR", folder.toString()),
            Outcome.words(command));
    processes.add(process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(Launched::kill);
  }
}
