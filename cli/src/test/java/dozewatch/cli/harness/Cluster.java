package dozewatch.cli.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.cli.embedded.EmbeddedKafka;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.GlobalConfiguration;

/** A broker, a job manager and task managers as processes on loopback, configured from deploy/. */
public final class Cluster implements AutoCloseable {
  /** What a Flink distribution has in lib/, and ONNX Runtime. The job's jar must bring the rest. */
  private static final Pattern FLINK_LIB =
      Pattern.compile(
          "(flink-(?!connector-kafka)|onnxruntime|slf4j|commons-(cli|collections|compress|io|lang3|math3|text)|kryo|minlog|objenesis|reflectasm|javassist|snakeyaml-engine|snappy|lz4|async-profiler|jsr305).*");

  private final Path folder;
  private final List<Integer> ports = EmbeddedKafka.freePorts(4);
  private final List<Launched> processes = new ArrayList<>();
  private final String flinkLib;
  private final Path conf;
  private Launched broker;

  public Cluster(Path folder) throws IOException {
    this.folder = folder;
    conf = Files.createDirectory(folder.resolve("conf"));
    try (Stream<Path> jars = Files.list(Path.of("cli/target/lib").toAbsolutePath())) {
      flinkLib =
          jars.filter(jar -> FLINK_LIB.matcher(jar.getFileName().toString()).matches())
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
    }
    Map<String, String> config =
        new TreeMap<>(GlobalConfiguration.loadConfiguration("deploy/flink").toMap());
    // The reporter would listen beyond loopback; and the sizes below are what Flink's scripts
    // derive.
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
    config.put("taskmanager.cpu.cores", "1");
    Map.of(
            "task.heap.size",
            384,
            "framework.heap.size",
            128,
            "framework.off-heap.size",
            128,
            "network.min",
            64,
            "network.max",
            64,
            "jvm-metaspace.size",
            256,
            "jvm-overhead.max",
            384)
        .forEach((key, megabytes) -> config.put("taskmanager.memory." + key, megabytes + "m"));
    Files.write(
        conf.resolve("config.yaml"),
        config.entrySet().stream()
            .map(e -> "%s: '%s'".formatted(e.getKey(), e.getValue()))
            .toList());
  }

  public String servers() {
    return EmbeddedKafka.LOOPBACK + ":" + ports.get(0);
  }

  public void startBroker() throws Exception {
    String classes =
        Stream.of("test-classes", "dozewatch.jar")
            .map(name -> Path.of("cli/target", name).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    broker =
        java(
            classes,
            BrokerMain.class.getName(),
            folder.resolve("kafka"),
            ports.get(0),
            ports.get(1));
    broker.awaitText("ready at");
  }

  public void killBroker() {
    broker.kill();
  }

  public void startJobManager() throws IOException {
    java(
        flinkLib,
        "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
        "--configDir",
        conf);
  }

  public Launched startTaskManager() throws IOException {
    return java(
        flinkLib, "org.apache.flink.runtime.taskexecutor.TaskManagerRunner", "--configDir", conf);
  }

  /** As {@code flink run}. Returns the job's id. */
  public String submit(List<?> flinkFlags, Object... jobFlags) throws Exception {
    Path jar = Path.of("job/target/dozewatch-cluster.jar").toAbsolutePath();
    return find(
        "JobID (\\w+)",
        flink(
            "run",
            "--detached",
            flinkFlags,
            jar,
            "--bootstrap-servers",
            servers(),
            List.of(jobFlags)));
  }

  /** As {@code flink stop}. Returns the savepoint. */
  public String stop(String job) throws Exception {
    return find("Path: (\\S+)", flink("stop", job));
  }

  public JsonNode rest(String path) throws IOException {
    return new ObjectMapper()
        .readTree(URI.create("http://127.0.0.1:" + ports.get(3) + path).toURL().openStream());
  }

  private String flink(Object... args) throws Exception {
    return java(flinkLib, "org.apache.flink.client.cli.CliFrontend", Outcome.words(args))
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

  private Launched java(String classPath, String main, Object... args) throws IOException {
    List<String> command =
        Outcome.words(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of(
                "-Xmx600m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=tmp"),
            List.of(
                GlobalConfiguration.loadConfiguration(conf.toString())
                    .toMap()
                    .get("env.java.opts.all")
                    .split(" ")),
            List.of("-cp", classPath, main),
            Outcome.words(args));
    var process = new Launched(folder, Map.of("FLINK_CONF_DIR", conf.toString()), command);
    processes.add(process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(Launched::kill);
  }
}
