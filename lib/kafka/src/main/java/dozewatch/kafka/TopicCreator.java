package dozewatch.kafka;

import static dozewatch.detection.BadInputException.require;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates missing topics, and returns once they can be read and written. */
record TopicCreator(Admin admin) {
  private static final int ANSWER_MS = 15_000;
  private static final int CREATION_MS = 60_000;
  private static final int RETRY_MS = 20;

  List<String> createMissing(Collection<String> topics, NewTopics shape)
      throws InterruptedException, ExecutionException {
    Set<String> existing =
        admin.listTopics(new ListTopicsOptions().timeoutMs(ANSWER_MS)).names().get();
    List<String> missing = topics.stream().filter(topic -> !existing.contains(topic)).toList();
    if (!missing.isEmpty()) {
      create(missing, shape);
      awaitLeaders(missing);
    }
    return missing;
  }

  private void create(List<String> topics, NewTopics shape)
      throws InterruptedException, ExecutionException {
    List<NewTopic> wanted =
        topics.stream()
            .map(
                topic ->
                    new NewTopic(topic, Optional.of(shape.partitions()), shape.replicationFactor())
                        .configs(TopicClock.SETTINGS))
            .toList();
    var options = new CreateTopicsOptions().timeoutMs(CREATION_MS);
    for (Map.Entry<String, KafkaFuture<Void>> created :
        admin.createTopics(wanted, options).values().entrySet()) {
      try {
        created.getValue().get();
      } catch (ExecutionException e) {
        require(
            !(e.getCause() instanceof AuthorizationException),
            "Kafka's ACLs refuse Create on the topic %s, or it exists and they refuse Describe."
                .formatted(created.getKey()));
        require(
            !(e.getCause() instanceof InvalidReplicationFactorException),
            "Kafka has too few brokers for the replicas of %s. Lower --replication-factor."
                .formatted(created.getKey()));
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** The controller confirms a topic before the brokers know it; a reader would find it absent. */
  private void awaitLeaders(List<String> topics) throws InterruptedException, ExecutionException {
    long deadlineNs = System.nanoTime() + Duration.ofMillis(CREATION_MS).toNanos();
    while (true) {
      try {
        askEveryLeader(topics);
        return;
      } catch (ExecutionException e) {
        if (e.getCause() instanceof AuthorizationException) {
          return; // The check of the permissions names it.
        }
        if (!(e.getCause() instanceof RetriableException) || System.nanoTime() - deadlineNs > 0) {
          throw e;
        }
        Thread.sleep(RETRY_MS);
      }
    }
  }

  private void askEveryLeader(List<String> topics) throws InterruptedException, ExecutionException {
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    for (TopicDescription topic : admin.describeTopics(topics).allTopicNames().get().values()) {
      for (var info : topic.partitions()) {
        ends.put(new TopicPartition(topic.name(), info.partition()), OffsetSpec.latest());
      }
    }
    admin.listOffsets(ends).all().get();
  }
}
