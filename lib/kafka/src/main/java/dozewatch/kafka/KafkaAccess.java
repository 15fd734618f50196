package dozewatch.kafka;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.schemas.Topic;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a Kafka cluster, and what the topics are called there.
 *
 * @param leftOut the topics that are neither read nor written
 */
public record KafkaAccess(
    String bootstrapServers,
    String prefix,
    Map<String, String> settings,
    Set<Topic> leftOut,
    @Nullable SchemaRegistry registry)
    implements Serializable {
  public KafkaAccess {
    require(
        prefix.matches("[A-Za-z0-9._-]{1,200}"),
        "--topic-prefix takes letters, digits, '.', '_' and '-' only.");
    settings = Map.copyOf(settings);
    leftOut = Set.copyOf(leftOut);
  }

  public KafkaAccess(String bootstrapServers, String prefix, Map<String, String> settings) {
    this(bootstrapServers, prefix, settings, Set.of(), null);
  }

  public KafkaAccess without(Collection<Topic> topics) {
    return new KafkaAccess(bootstrapServers, prefix, settings, Set.copyOf(topics), registry);
  }

  public Optional<SchemaRegistry> schemaRegistry() {
    return Optional.ofNullable(registry);
  }

  public boolean uses(Topic topic) {
    return !leftOut.contains(topic);
  }

  public String topic(Topic topic) {
    return topic.named(prefix);
  }

  public Properties properties() {
    var properties = new Properties();
    properties.putAll(settings);
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return properties;
  }

  /** Settings that suit the file's other users, but would break our consumers, are overruled. */
  public Properties consumerProperties() {
    Properties properties = properties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(
        ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class.getName());
    properties.put(
        ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class.getName());
    return properties;
  }

  /** As {@link #consumerProperties}, for a producer of bytes. */
  public Properties producerProperties() {
    Properties properties = properties();
    properties.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    properties.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class.getName());
    properties.put(
        ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class.getName());
    // With more, a second batch can overtake a refused first one, which is then lost (KAFKA-15591).
    properties.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, "1");
    return properties;
  }

  public String jobGroup() {
    return settings.getOrDefault(ConsumerConfig.GROUP_ID_CONFIG, prefix + ".job");
  }

  /** On a broker of our own. */
  public void createTopics(int partitions) throws InterruptedException {
    prepare(
        new Permissions(EnumSet.allOf(Topic.class), Set.of(), false),
        new NewTopics(partitions, Optional.empty()));
  }

  /**
   * Checks that the cluster answers and allows what is needed. Returns the topics it had to create.
   */
  public List<String> prepare(Permissions needed, NewTopics shape) throws InterruptedException {
    Admin admin = admin();
    try {
      List<String> created =
          new TopicCreator(admin)
              .createMissing(needed.topics().stream().map(this::topic).toList(), shape);
      needed.check(this, admin);
      return created;
    } catch (ExecutionException e) {
      throw refusal(e.getCause() == null ? e : e.getCause());
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Checks only the ACLs, and creates nothing. */
  public void check(Permissions needed) throws InterruptedException {
    try (Admin admin = admin()) {
      needed.check(this, admin);
    } catch (ExecutionException e) {
      throw refusal(e.getCause() == null ? e : e.getCause());
    }
  }

  public Admin admin() {
    try {
      return Admin.create(properties());
    } catch (KafkaException e) {
      throw refusal(e);
    }
  }

  /** Empty if the cluster says that it has no such topic. */
  public static Optional<TopicDescription> describe(
      Admin admin, String topic, DescribeTopicsOptions options)
      throws InterruptedException, ExecutionException {
    try {
      return admin.describeTopics(List.of(topic), options).allTopicNames().get().values().stream()
          .findAny();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private BadInputException refusal(Throwable error) {
    if (error instanceof TimeoutException) {
      return new UnreachableException(
          "no answer from Kafka at "
              + bootstrapServers
              + ". Check --bootstrap-servers, and pass --kafka-config if it needs SASL or TLS.");
    }
    // The cause is left off: its message may quote a secret.
    String reason = reason(error);
    String hint = settings.isEmpty() ? "" : " Check --kafka-config.";
    String message = "cannot use Kafka at %s: %s.%s".formatted(bootstrapServers, reason, hint);
    return reason.contains("No resolvable bootstrap urls")
        ? new UnreachableException(message)
        : new BadInputException(message);
  }

  /** What is at the root of an error, without secrets or a full stop. */
  public String reason(Throwable error) {
    return ClientConfig.reason(error, settings);
  }

  /** Leaves the settings out, since they hold passwords. */
  @Override
  public String toString() {
    return bootstrapServers + "/" + prefix;
  }
}
