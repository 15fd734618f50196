package dozewatch.job.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.kafka.ClientConfig;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.NewTopics;
import dozewatch.kafka.Permissions;
import dozewatch.kafka.RegistryConnection;
import dozewatch.kafka.SchemaRegistry;
import dozewatch.kafka.TopicClock;
import dozewatch.kafka.UnreachableException;
import dozewatch.schemas.Topic;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
      names = "--replication-factor",
      paramLabel = "N",
      description = "For topics that have to be created (default: the brokers' own).")
  Optional<Short> replicationFactor = Optional.empty();

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, for SASL and TLS.")
  Optional<Path> config = Optional.empty();

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "A registry with Confluent's API. Avro is then written in its framing.")
  Optional<String> registryUrl = Optional.empty();

  @Option(
      names = "--schema-registry-config",
      paramLabel = "FILE",
      description = "The registry's client properties, for a login and TLS.")
  Optional<Path> registryConfig = Optional.empty();

  private @Nullable SchemaRegistry registry;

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

  /** Reaches the brokers that the user named, and creates the topics that they lack. */
  public KafkaAccess connect(Permissions needed) throws InterruptedException {
    return connect(requiredServers(), needed);
  }

  /** For a reader, to which a mistyped prefix would look like a quiet fleet. */
  public KafkaAccess connectToRead(Collection<Topic> topics, Consumer<String> warnings)
      throws InterruptedException {
    KafkaAccess kafka = access(requiredServers());
    List<String> created = kafka.prepare(Permissions.toRead(topics), newTopics());
    if (created.size() == topics.size()) {
      warnings.accept(
          "%s did not exist until now. If a job is running, check --topic-prefix."
              .formatted(String.join(", ", created)));
    }
    return kafka;
  }

  /** For a command that must change nothing in Kafka. */
  public KafkaAccess connectToExisting(Collection<Topic> topics) throws InterruptedException {
    KafkaAccess kafka = access(requiredServers());
    kafka.check(Permissions.toRead(topics));
    return kafka;
  }

  public KafkaAccess connect(String servers, Permissions needed) throws InterruptedException {
    KafkaAccess kafka = access(servers);
    kafka.prepare(needed, newTopics());
    return kafka;
  }

  /** For the job, which must go on detecting where the ACLs are older than the questions. */
  public KafkaAccess connectJob(Consumer<String> warnings) throws InterruptedException {
    KafkaAccess kafka = connect(Permissions.JOB);
    TopicClock.fault(kafka).ifPresent(warnings);
    return ifAllowed(kafka, Permissions.toWrite(Topic.QUESTIONS), warnings);
  }

  /** Leaves out the topics of {@code wanted} if Kafka refuses them, and says so. */
  public KafkaAccess ifAllowed(KafkaAccess kafka, Permissions wanted, Consumer<String> warnings)
      throws InterruptedException {
    try {
      kafka.prepare(wanted, newTopics());
      return kafka;
    } catch (UnreachableException e) {
      throw e;
    } catch (BadInputException e) {
      warnings.accept(
          e.getMessage() + " All else goes on without that topic; allow it, and start again.");
      return kafka.without(wanted.topics());
    }
  }

  private String requiredServers() {
    return servers()
        .orElseThrow(
            () ->
                new BadInputException(
                    "pass --bootstrap-servers HOST:PORT. `dozewatch job` starts a local broker"
                        + " and prints its address."));
  }

  private NewTopics newTopics() {
    require(partitions >= 1, "--partitions must be 1 or more.");
    require(replicationFactor.orElse((short) 1) >= 1, "--replication-factor must be 1 or more.");
    return new NewTopics(partitions, replicationFactor);
  }

  private KafkaAccess access(String servers) {
    require(
        registryUrl.isPresent() || registryConfig.isEmpty(),
        "--schema-registry-config needs --schema-registry URL.");
    if (registry == null && registryUrl.isPresent()) {
      registry = new SchemaRegistry(new RegistryConnection(registryUrl.get(), registryConfig));
    }
    return new KafkaAccess(servers, prefix, settings(), Set.of(), registry);
  }
}
