package dozewatch.job.options;

import dozewatch.detection.BadInputException;
import dozewatch.kafka.ClientConfig;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that talks to Kafka. */
public final class KafkaOptions {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers, separated by commas.")
  Optional<String> bootstrapServers = Optional.empty();

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "Topics are PREFIX.samples, PREFIX.alerts and so on (default: dozewatch).")
  String prefix = Topic.DEFAULT_PREFIX;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For topics that have to be created (default: 8).")
  int partitions = 8;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, for SASL and TLS.")
  Optional<Path> config = Optional.empty();

  /** Kept, since the file may be a pipe from a secret store, which can be read only once. */
  private @Nullable Map<String, String> settings;

  public String topic(Topic topic) {
    return topic.named(prefix);
  }

  public boolean namesBrokers() {
    return servers().isPresent();
  }

  private Optional<String> servers() {
    return bootstrapServers.or(() -> Optional.ofNullable(settings().get("bootstrap.servers")));
  }

  private Map<String, String> settings() {
    if (settings == null) {
      settings = config.map(ClientConfig::read).orElse(Map.of());
    }
    return settings;
  }

  /**
   * Reaches the brokers that the user named, and creates those of {@code topics} that they lack.
   */
  public KafkaAccess connect(Collection<Topic> topics) throws InterruptedException {
    return connect(requiredServers(), topics);
  }

  /** For a reader, to which a mistyped prefix would look like a quiet fleet. */
  public KafkaAccess connectToRead(Collection<Topic> topics, Consumer<String> warnings)
      throws InterruptedException {
    KafkaAccess kafka = access(requiredServers());
    List<String> created = kafka.createMissing(topics, partitions);
    if (created.size() == topics.size()) {
      warnings.accept(
          "%s did not exist until now. If a job is running, check --topic-prefix."
              .formatted(String.join(", ", created)));
    }
    return kafka;
  }

  public KafkaAccess connect(String servers, Collection<Topic> topics) throws InterruptedException {
    KafkaAccess kafka = access(servers);
    kafka.createMissing(topics, partitions);
    return kafka;
  }

  private String requiredServers() {
    return servers()
        .orElseThrow(
            () ->
                new BadInputException(
                    "pass --bootstrap-servers HOST:PORT. `dozewatch job` starts a local broker"
                        + " and prints its address."));
  }

  private KafkaAccess access(String servers) {
    if (partitions < 1) {
      throw new BadInputException("--partitions must be 1 or more.");
    }
    return new KafkaAccess(servers, prefix, settings());
  }
}
