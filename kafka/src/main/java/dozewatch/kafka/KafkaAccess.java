package dozewatch.kafka;

import dozewatch.detection.BadInputException;
import dozewatch.schemas.Topic;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;

/** How to reach a Kafka cluster, and what the topics are called there. */
public record KafkaAccess(String bootstrapServers, String prefix, Map<String, String> settings)
    implements Serializable {
  public KafkaAccess {
    if (!prefix.matches("[A-Za-z0-9._-]{1,200}")) {
      throw new BadInputException("--topic-prefix takes letters, digits, '.', '_' and '-' only.");
    }
    settings = Map.copyOf(settings);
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

  /** Returns those that were missing. Also the check that the cluster can be reached. */
  public List<String> createMissing(Collection<Topic> topics, int partitions)
      throws InterruptedException {
    Admin admin = admin();
    try {
      return new TopicCreator(admin)
          .createMissing(topics.stream().map(this::topic).toList(), partitions);
    } catch (ExecutionException e) {
      throw refusal(e.getCause() == null ? e : e.getCause());
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  public Admin admin() {
    try {
      return Admin.create(properties());
    } catch (KafkaException e) {
      throw refusal(e);
    }
  }

  private BadInputException refusal(Throwable error) {
    if (error instanceof TimeoutException) {
      return new BadInputException(
          "no answer from Kafka at "
              + bootstrapServers
              + ". Check --bootstrap-servers, and pass --kafka-config if it needs SASL or TLS.");
    }
    // The cause is left off: its message may quote a secret.
    String reason = reason(error);
    String hint = settings.isEmpty() ? "" : " Check --kafka-config.";
    return new BadInputException(
        "cannot use Kafka at %s: %s.%s".formatted(bootstrapServers, reason, hint));
  }

  /** What is at the root of an error, without secrets or a full stop. */
  public String reason(Throwable error) {
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage() == null ? root.toString() : root.getMessage();
    if (root instanceof NoSuchFileException) {
      message += " does not exist";
    }
    return ClientConfig.redact(message, settings).replaceFirst("\\.$", "");
  }

  /** Leaves the settings out, since they hold passwords. */
  @Override
  public String toString() {
    return bootstrapServers + "/" + prefix;
  }
}
