package dozewatch.kafka;

import static dozewatch.detection.BadInputException.require;

import dozewatch.schemas.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.FenceProducersOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * What a command needs of the brokers' ACLs. It is asked at the start, because Kafka's own refusals
 * come later, from inside a task, and do not name the operation.
 */
public record Permissions(Set<Topic> read, Set<Topic> written, boolean isJob) {
  public static final Permissions JOB =
      new Permissions(
          // The sink lists the open transactions on episodes, which takes Read.
          EnumSet.of(Topic.SAMPLES, Topic.EPISODES),
          EnumSet.complementOf(EnumSet.of(Topic.SAMPLES, Topic.QUESTIONS)),
          true);

  private static final int TIMEOUT_MS = 15_000;

  public static Permissions toRead(Collection<Topic> topics) {
    return new Permissions(EnumSet.copyOf(topics), Set.of(), false);
  }

  public static Permissions toWrite(Topic topic) {
    return new Permissions(Set.of(), Set.of(topic), false);
  }

  public List<Topic> topics() {
    return Stream.concat(read.stream(), written.stream()).distinct().sorted().toList();
  }

  /** Throws, naming all that is refused. A topic that does not exist passes. */
  void check(KafkaAccess kafka, Admin admin) throws InterruptedException, ExecutionException {
    List<String> refused = new ArrayList<>();
    for (Topic topic : topics()) {
      String name = kafka.topic(topic);
      Set<AclOperation> allowed = allowedOn(name, admin);
      if (read.contains(topic) && !allowed.contains(AclOperation.READ)) {
        refused.add("Read on the topic " + name);
      }
      if (written.contains(topic) && !allowed.contains(AclOperation.WRITE)) {
        refused.add("Write on the topic " + name);
      }
    }
    if (isJob) {
      checkJob(kafka, admin, refused);
    }
    require(refused.isEmpty(), "Kafka's ACLs refuse " + String.join(", and ", refused) + ".");
  }

  private static Set<AclOperation> allowedOn(String topic, Admin admin)
      throws InterruptedException, ExecutionException {
    var options =
        new DescribeTopicsOptions().includeAuthorizedOperations(true).timeoutMs(TIMEOUT_MS);
    try {
      return KafkaAccess.describe(admin, topic, options)
          .map(TopicDescription::authorizedOperations)
          // Not every broker tells.
          .filter(told -> !told.isEmpty())
          .orElse(EnumSet.allOf(AclOperation.class));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return Set.of();
      }
      throw e;
    }
  }

  /**
   * Neither probe changes what the job uses: there is no such partition, and no sink has that id.
   */
  private static void checkJob(KafkaAccess kafka, Admin admin, List<String> refused)
      throws InterruptedException {
    var nowhere = new TopicPartition(kafka.topic(Topic.SAMPLES), Integer.MAX_VALUE);
    if (isRefused(
        admin
            .alterConsumerGroupOffsets(
                kafka.jobGroup(),
                Map.of(nowhere, new OffsetAndMetadata(0)),
                new AlterConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MS))
            .partitionResult(nowhere))) {
      refused.add("Read on the group " + kafka.jobGroup());
    }
    String ids = kafka.topic(Topic.EPISODES);
    if (isRefused(
        admin
            .fenceProducers(
                List.of(ids + "-probe"), new FenceProducersOptions().timeoutMs(TIMEOUT_MS))
            .all())) {
      refused.add("Write on the transactional ids that start with " + ids);
    }
  }

  private static boolean isRefused(Future<?> answer) throws InterruptedException {
    try {
      answer.get();
      return false;
    } catch (ExecutionException e) {
      return e.getCause() instanceof AuthorizationException;
    }
  }
}
