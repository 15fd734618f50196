package dozewatch.kafka;

import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** A topic must go by the brokers' clock, since a vehicle's may be wrong. */
public final class TopicClock {
  private static final String KEY = TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
  private static final String VALUE = "LogAppendTime";
  public static final Map<String, String> SETTINGS = Map.of(KEY, VALUE);
  private static final int TIMEOUT_MS = 15_000;

  private TopicClock() {}

  /** What is wrong with the samples topic. Empty also where Kafka will not show its settings. */
  public static Optional<String> fault(KafkaAccess kafka) throws InterruptedException {
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, kafka.topic(Topic.SAMPLES));
    var options = new DescribeConfigsOptions().timeoutMs(TIMEOUT_MS);
    String fault =
        ("the topic %s goes by each vehicle's clock, so it can refuse one that is ahead, and delete"
                + " the samples of one that is behind. Set %s=%s on it.")
            .formatted(topic.name(), KEY, VALUE);
    Admin admin = kafka.admin();
    try {
      return admin.describeConfigs(List.of(topic), options).all().get().values().stream()
              .map(config -> config.get(KEY))
              .anyMatch(entry -> entry != null && !VALUE.equals(entry.value()))
          ? Optional.of(fault)
          : Optional.empty();
    } catch (ExecutionException e) {
      return Optional.empty();
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
