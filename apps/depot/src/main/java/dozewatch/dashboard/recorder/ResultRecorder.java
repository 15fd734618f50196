package dozewatch.dashboard.recorder;

import dozewatch.dashboard.store.ResultWriter;
import dozewatch.dashboard.store.TimedResult;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.LostHeader;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Copies the result topics into the store, from where the store says that it stopped. */
record ResultRecorder(KafkaAccess kafka, ResultWriter writer, Consumer<String> warnings) {
  private static final List<Topic> TOPICS =
      List.of(Topic.STATUS, Topic.ALERTS, Topic.EPISODES, Topic.QUESTIONS);
  private static final long BATCH_MS = 1000;
  private static final int BATCH_RECORDS = 20_000;

  /**
   * Returns when the topics have become other ones. {@code stored} hears of each batch, and of
   * whether the store now has all that the topics held at the start.
   */
  void run(Consumer<Boolean> stored) throws InterruptedException, ExecutionException {
    Admin admin = kafka.admin();
    try (var reader = new TopicReader(kafka, TOPICS, false)) {
      Map<String, String> ids = topicIds(admin);
      Map<TopicPartition, Long> saved = new HashMap<>();
      for (ResultWriter.Position at : writer.positions()) {
        ids.forEach(
            (topic, id) -> {
              if (id.equals(at.topicId())) {
                saved.put(new TopicPartition(topic, at.topicPartition()), at.nextOffset());
              }
            });
      }
      reader.seek(saved);
      while (true) {
        List<TimedResult> batch = nextBatch(reader);
        Map<TopicPartition, Long> reached = reader.positions();
        if (!ids.equals(topicIds(admin))) {
          return;
        }
        if (!reached.equals(saved)) {
          writer.add(
              batch,
              reached.entrySet().stream()
                  .map(
                      at ->
                          new ResultWriter.Position(
                              Objects.requireNonNull(ids.get(at.getKey().topic())),
                              at.getKey().partition(),
                              at.getValue()))
                  .toList());
          saved.putAll(reached);
        }
        stored.accept(reader.hasCaughtUp());
        reader.widen();
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private Map<String, String> topicIds(Admin admin)
      throws InterruptedException, ExecutionException {
    return admin
        .describeTopics(TOPICS.stream().filter(kafka::uses).map(kafka::topic).toList())
        .allTopicNames()
        .get()
        .values()
        .stream()
        // Brokers before Kafka 2.8 give every topic the same id.
        .collect(
            Collectors.toMap(
                TopicDescription::name, topic -> topic.topicId() + " " + topic.name()));
  }

  private List<TimedResult> nextBatch(TopicReader reader) {
    List<TimedResult> batch = new ArrayList<>();
    long untilNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BATCH_MS);
    while (batch.size() < BATCH_RECORDS && System.nanoTime() - untilNs < 0) {
      ConsumerRecords<byte[], byte[]> records = reader.poll();
      for (Topic topic : TOPICS) {
        for (ConsumerRecord<byte[], byte[]> record : records.records(kafka.topic(topic))) {
          try {
            byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
            var result =
                TimedResult.of(WireCodec.of(topic).decodeAnyFormat(value), record.timestamp());
            batch.add(LostHeader.isIn(record.headers()) ? result.asLost() : result);
          } catch (MalformedRecordException e) {
            warnings.accept(
                "offset %d of %s-%d is not stored: %s"
                    .formatted(
                        record.offset(), record.topic(), record.partition(), e.getMessage()));
          }
        }
      }
    }
    return batch;
  }
}
