package dozewatch.kafka;

import dozewatch.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/** Reads the committed records of whole topics, without joining a consumer group. */
public final class TopicReader implements AutoCloseable {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);

  private final KafkaAccess kafka;
  private final List<Topic> topics;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> endsAtStart;

  public TopicReader(KafkaAccess kafka, List<Topic> topics, boolean onlyNew) {
    this.kafka = kafka;
    this.topics = topics.stream().filter(kafka::uses).toList();
    Properties properties = kafka.consumerProperties();
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, "30000");
    consumer = new KafkaConsumer<>(properties);
    try {
      consumer.assign(partitions());
      endsAtStart = new HashMap<>(consumer.endOffsets(consumer.assignment()));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    if (onlyNew) {
      endsAtStart.forEach(consumer::seek);
    }
  }

  private List<TopicPartition> partitions() {
    return topics.stream()
        .flatMap(
            topic ->
                consumer.partitionsFor(kafka.topic(topic), PROBE_TIMEOUT.multipliedBy(5)).stream())
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .toList();
  }

  /** Goes back to the records that a topic took in over the last {@code span}. */
  public void rewind(Topic topic, Duration span) {
    long sinceMs = System.currentTimeMillis() - span.toMillis();
    firstSince(sinceMs, partition -> partition.topic().equals(kafka.topic(topic)))
        .forEach(
            (partition, found) ->
                consumer.seek(
                    partition,
                    found == null ? endsAtStart.getOrDefault(partition, 0L) : found.offset()));
  }

  public boolean hasRecordsWithin(Duration span) {
    long sinceMs = System.currentTimeMillis() - span.toMillis();
    return firstSince(sinceMs, partition -> true).values().stream().anyMatch(Objects::nonNull);
  }

  /** Since when all that arrived is still there. Empty if retention has removed nothing. */
  public Optional<Instant> wholeSince() {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(consumer.assignment());
    return firstSince(0, partition -> starts.getOrDefault(partition, 0L) > 0).values().stream()
        .map(oldest -> oldest == null ? Instant.now() : Instant.ofEpochMilli(oldest.timestamp()))
        .max(Comparator.naturalOrder());
  }

  /** Of each chosen partition, its first record from then on, or null. */
  private Map<TopicPartition, OffsetAndTimestamp> firstSince(
      long sinceMs, Predicate<TopicPartition> isChosen) {
    return consumer.offsetsForTimes(
        consumer.assignment().stream()
            .filter(isChosen)
            .collect(Collectors.toMap(partition -> partition, partition -> sinceMs)));
  }

  /** Of a single topic, reads only this partition. */
  public void narrowTo(int number) {
    consumer.assign(
        partitions().stream().filter(partition -> partition.partition() == number).toList());
  }

  /** The one in which Kafka's Java producer puts this key. */
  public int usualPartition(String key) {
    return Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitionCount();
  }

  public int partitionCount() {
    return partitions().size();
  }

  public void skipToStart() {
    consumer.seekToBeginning(consumer.assignment());
  }

  public void skipToEnd() {
    consumer.endOffsets(consumer.assignment(), PROBE_TIMEOUT).forEach(consumer::seek);
  }

  /** Partitions that are not named stay where they are. */
  public void seek(Map<TopicPartition, Long> offsets) {
    offsets.forEach(
        (partition, offset) -> {
          if (consumer.assignment().contains(partition)) {
            consumer.seek(partition, offset);
          }
        });
  }

  /** The offset that each partition is read from next. */
  public Map<TopicPartition, Long> positions() {
    return consumer.assignment().stream()
        .collect(
            Collectors.toMap(
                partition -> partition, partition -> consumer.position(partition, PROBE_TIMEOUT)));
  }

  /** Reads every partition, those added since the start too. */
  public void widen() {
    consumer.assign(partitions());
  }

  public ConsumerRecords<byte[], byte[]> poll() {
    return poll(Duration.ofMillis(100));
  }

  public ConsumerRecords<byte[], byte[]> poll(Duration patience) {
    return consumer.poll(patience);
  }

  /** For a reader that expects more, and would wait for ever if the brokers were gone. */
  public ConsumerRecords<byte[], byte[]> pollOrFail() {
    ConsumerRecords<byte[], byte[]> records = poll();
    if (records.isEmpty()) {
      size(); // Throws if they are.
    }
    return records;
  }

  /** False if none of the topics exists. */
  public boolean hasPartitions() {
    return !consumer.assignment().isEmpty();
  }

  /** How many records the topics have taken by now. Throws if the brokers do not answer. */
  public long size() {
    return consumer.endOffsets(consumer.assignment(), PROBE_TIMEOUT).values().stream()
        .mapToLong(end -> end)
        .sum();
  }

  /** Whether all that the topics held at the start has been returned. */
  public boolean hasCaughtUp() {
    return consumer.assignment().stream()
        .allMatch(
            partition -> consumer.position(partition) >= endsAtStart.getOrDefault(partition, 0L));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
