package dozewatch.depot;

import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;

/** Checks that the topics are there, and gives the depot's settings to one that is made again. */
final class DepotTopics implements AutoCloseable {
  private static final int TIMEOUT_MS = 3000;

  private final Map<Topic, Uuid> settled = new EnumMap<>(Topic.class);
  private final KafkaAccess kafka;
  private final Retention retention;
  private final Admin admin;

  DepotTopics(KafkaAccess kafka, Retention retention) {
    this.kafka = kafka;
    this.retention = retention;
    admin = kafka.admin();
  }

  /** Why the job cannot work, as a sentence. */
  Optional<String> check() throws InterruptedException {
    try {
      for (Topic topic : Topic.values()) {
        String name = kafka.topic(topic);
        Optional<TopicDescription> found =
            KafkaAccess.describe(admin, name, new DescribeTopicsOptions().timeoutMs(TIMEOUT_MS));
        if (found.isEmpty()) {
          return Optional.of(
              "The topic " + name + " was deleted; starting the depot again creates it.");
        }
        if (!found.get().topicId().equals(settled.get(topic))) {
          retention.apply(topic, found.get(), admin);
          settled.put(topic, found.get().topicId());
        }
      }
      return Optional.empty();
    } catch (ExecutionException e) {
      return Optional.of("Its broker does not answer.");
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
