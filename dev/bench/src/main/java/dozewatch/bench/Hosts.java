package dozewatch.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.common.Uuid;

/**
 * Three brokers, a job manager and two task managers, in the network namespaces that {@code
 * dev/bench/cluster-faults} has made. That script also ends them all.
 */
final class Hosts {
  private static final List<Integer> BROKERS = List.of(1, 2, 3);
  private static final int JOB_MANAGER = 4;
  private static final List<Integer> TASK_MANAGERS = List.of(5, 6);
  private static final int PARALLELISM = 3;

  final KafkaAccess kafka =
      new KafkaAccess(eachBroker(host -> address(host) + ":9092"), Topic.DEFAULT_PREFIX, Map.of());
  final Path checkpoints;
  private final String clusterId = Uuid.randomUuid().toString();
  private final Map<Integer, Process> processes = new ConcurrentHashMap<>();
  private final Path work;
  private final List<String> flinkSettings;

  Hosts(Path work, List<String> flinkSettings) {
    this.work = work;
    this.flinkSettings = flinkSettings;
    checkpoints = work.resolve("checkpoints");
  }

  /** Returns once the job has taken a checkpoint. */
  void startJob(String jar) throws Exception {
    for (int host = 1; host <= 6; host++) {
      start(host);
    }
    await(this::hasAllTaskManagers);
    List<String> submit = flink(JOB_MANAGER, "flink", "run");
    submit.addAll(List.of("-d", "-p", "" + PARALLELISM, jar));
    submit.addAll(List.of("--bootstrap-servers", kafka.bootstrapServers()));
    submit.addAll(List.of("--partitions=6", "--replication-factor=3"));
    run(submit);
    await(() -> checkpointCounts().path("completed").asInt() > 0);
  }

  void start(int host) throws IOException {
    String script = host == JOB_MANAGER ? "jobmanager.sh" : "taskmanager.sh";
    List<String> command =
        BROKERS.contains(host) ? broker(host) : flink(host, script, "start-foreground");
    processes.put(host, logged(command, "host" + host).start());
  }

  void signal(int host, String signal) throws Exception {
    long pid = Objects.requireNonNull(processes.get(host)).pid();
    run(List.of("bash", "-c", "kill -s $0 $1", signal, "" + pid));
  }

  /** Its own link stays up, so that it only hears nothing more. */
  void connect(int host, boolean isConnected) throws Exception {
    String master = isConnected ? "master switch" : "nomaster";
    run(List.of("ip link set port%d %s".formatted(host, master).split(" ")));
  }

  boolean hasAllTaskManagers() throws IOException {
    return rest("/overview").path("taskmanagers").asInt() == TASK_MANAGERS.size();
  }

  int busiestTaskManager() throws IOException {
    JsonNode busiest =
        rest("/taskmanagers")
            .path("taskmanagers")
            .valueStream()
            .min(Comparator.comparingInt(it -> it.path("freeSlots").asInt()))
            .orElseThrow();
    return TASK_MANAGERS.stream()
        .filter(host -> busiest.path("path").asText().contains(address(host)))
        .findAny()
        .orElseThrow();
  }

  int leaderOfSamples() throws Exception {
    try (Admin admin = kafka.admin()) {
      return KafkaAccess.describe(admin, kafka.topic(Topic.SAMPLES), new DescribeTopicsOptions())
          .orElseThrow()
          .partitions()
          .get(0)
          .leader()
          .id();
    }
  }

  JsonNode checkpointCounts() throws IOException {
    return rest("/jobs/%s/checkpoints".formatted(rest("/jobs").at("/jobs/0/id").asText()))
        .path("counts");
  }

  private List<String> broker(int host) {
    List<String> command = on(host);
    command.addAll(Child.java(BrokerProcess.class, work.resolve("tmp")));
    command.addAll(
        List.of(
            work.resolve("broker" + host).toString(),
            "node.id=" + host,
            EmbeddedKafka.CLUSTER_ID + "=" + clusterId,
            "listeners=CLIENT://%1$s:9092,CONTROLLER://%1$s:9093".formatted(address(host)),
            "advertised.listeners=CLIENT://%s:9092".formatted(address(host)),
            "controller.quorum.voters=" + eachBroker(it -> it + "@" + address(it) + ":9093"),
            "min.insync.replicas=2",
            "offsets.topic.replication.factor=3",
            "transaction.state.log.replication.factor=3",
            "transaction.state.log.min.isr=2"));
    return command;
  }

  private List<String> flink(int host, String script, String verb) {
    List<String> command = on(host);
    command.add(
        Path.of(Objects.requireNonNull(System.getenv("FLINK_HOME")), "bin", script).toString());
    command.add(verb);
    Stream.concat(
            Stream.of(
                "jobmanager.rpc.address=" + address(JOB_MANAGER),
                "rest.address=" + address(JOB_MANAGER),
                "taskmanager.host=" + address(host),
                "io.tmp.dirs=" + work.resolve("tmp"),
                "web.tmpdir=" + work.resolve("tmp"),
                "execution.checkpointing.dir=" + checkpoints.toUri()),
            flinkSettings.stream())
        .forEach(setting -> command.addAll(List.of("-D", setting)));
    return command;
  }

  private static List<String> on(int host) {
    return new ArrayList<>(List.of("ip", "netns", "exec", "host" + host));
  }

  private static String address(int host) {
    return "192.0.2." + host;
  }

  private static String eachBroker(Function<Integer, String> entry) {
    return BROKERS.stream().map(entry).collect(Collectors.joining(","));
  }

  private void run(List<String> command) throws Exception {
    Child.run(logged(command, "commands"));
  }

  private ProcessBuilder logged(List<String> command, String log) {
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(work.resolve(log + ".log").toFile()));
  }

  private static JsonNode rest(String path) throws IOException {
    URI uri = URI.create("http://" + address(JOB_MANAGER) + ":8081" + path);
    try (InputStream answer = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new ObjectMapper().readTree(answer);
    }
  }

  private void await(Callable<Boolean> done) throws Exception {
    for (int second = 0; second < 300; second++) {
      try {
        if (done.call()) {
          return;
        }
      } catch (IOException e) {
        // The job manager does not answer yet.
      }
      processes.forEach(
          (host, process) -> {
            if (!process.isAlive()) {
              throw new IllegalStateException("host " + host + " has stopped: see its log");
            }
          });
      Thread.sleep(1000);
    }
    throw new IllegalStateException("the cluster has not started in five minutes");
  }
}
