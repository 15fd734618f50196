package dozewatch.embedded;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real single-node KRaft broker on loopback. */
public final class EmbeddedKafka implements AutoCloseable {
  public static final String LOOPBACK = "127.0.0.1";

  /** A setting of ours, which the brokers of one cluster must share. */
  public static final String CLUSTER_ID = "dozewatch.cluster.id";

  // Left to the kernel, samples go to disk in bursts so large that every append waits for them.
  private static final Map<String, String> STEADY_FLUSHES =
      Map.of(
          "log.flush.interval.ms", "500",
          "log.flush.scheduler.interval.ms", "500",
          // An internal setting of Kafka's, without which the first flush comes after 30 s.
          "log.initial.task.delay.ms", "500");

  private final String address;
  private final KafkaRaftServer server;

  /** A broker that ends with the lifetime, and whose data is then deleted. */
  public static EmbeddedKafka temporary(Lifetime lifetime) throws Exception {
    return lifetime.start(
        () -> new EmbeddedKafka(lifetime.scratch("kafka"), freePorts(2), STEADY_FLUSHES));
  }

  public EmbeddedKafka(Path folder) throws Exception {
    this(folder, freePorts(2), Map.of());
  }

  /** A folder that was used before keeps its data. */
  public EmbeddedKafka(Path folder, List<Integer> ports, Map<String, String> overrides)
      throws Exception {
    address = LOOPBACK + ":" + ports.get(0);
    String controller = LOOPBACK + ":" + ports.get(1);
    var config = new Properties();
    config.put("process.roles", "broker,controller");
    config.put("node.id", "1");
    config.put("log.dirs", folder.toString());
    config.put("listeners", "CLIENT://" + address + ",CONTROLLER://" + controller);
    config.put("advertised.listeners", "CLIENT://" + address);
    config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENT");
    config.put("controller.listener.names", "CONTROLLER");
    config.put("controller.quorum.voters", "1@" + controller);
    config.put("auto.create.topics.enable", "false");
    config.put("offsets.topic.replication.factor", "1");
    config.put("offsets.topic.num.partitions", "1");
    config.put("transaction.state.log.replication.factor", "1");
    config.put("transaction.state.log.min.isr", "1");
    config.put("transaction.state.log.num.partitions", "1");
    config.put("group.initial.rebalance.delay.ms", "0");
    config.put("log.cleaner.dedupe.buffer.size", "2097152");
    config.put("num.network.threads", "1");
    config.put("num.io.threads", "2");
    config.put("controlled.shutdown.enable", "false");
    config.putAll(overrides);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(folder, config);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    server.startup();
  }

  public String address() {
    return address;
  }

  public static List<Integer> freePorts(int count) throws IOException {
    if (count == 0) {
      return List.of();
    }
    // Held open meanwhile, so that the others differ.
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      List<Integer> ports = new ArrayList<>(freePorts(count - 1));
      ports.add(socket.getLocalPort());
      return ports;
    }
  }

  private static void format(Path folder, Properties config) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(Integer.parseInt(config.getProperty("node.id")))
        .setClusterId(config.getProperty(CLUSTER_ID, Uuid.randomUuid().toString()))
        .setDirectories(List.of(folder.toString()))
        .setMetadataLogDirectory(folder.toString())
        .setControllerListenerName("CONTROLLER")
        .run();
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
