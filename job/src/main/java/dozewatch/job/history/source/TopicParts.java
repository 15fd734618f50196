package dozewatch.job.history.source;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.Session;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The partitions of the samples topic, each up to where it ended when the run began.
 *
 * @param takenMs when that was
 */
public record TopicParts(KafkaAccess kafka, Range range, List<Long> ends, long takenMs)
    implements Parts {
  public static TopicParts of(KafkaAccess kafka, Range range, Consumer<String> warnings) {
    String topic = kafka.topic(Topic.SAMPLES);
    // Asked now, so that a registry that is down gives one error and not empty results.
    kafka.schemaRegistry().ifPresent(registry -> registry.schemasOf(topic));
    long takenMs = System.currentTimeMillis();
    try (var reader = new TopicReader(kafka, List.of(Topic.SAMPLES), true)) {
      require(reader.hasPartitions(), "there is no topic " + topic + ". Check --topic-prefix.");
      reader
          .wholeSince()
          .filter(since -> since.toEpochMilli() > range.fromMs())
          .ifPresent(
              since ->
                  warnings.accept(
                      "retention has removed samples that reached %s before %s, so part of the range may be missing."
                          .formatted(topic, since)));
      List<Long> ends =
          reader.positions().entrySet().stream()
              .sorted(Comparator.comparingInt(end -> end.getKey().partition()))
              .map(Map.Entry::getValue)
              .toList();
      return new TopicParts(kafka, range, ends, takenMs);
    }
  }

  @Override
  public int count() {
    return ends.size();
  }

  @Override
  public int laneOf(int part) {
    return part;
  }

  @Override
  public String keyOf(Session session) {
    return session.subject();
  }

  @Override
  public boolean areSessions() {
    return false;
  }

  @Override
  public Cursor open(int part, long position) {
    return new PartitionCursor(this, part, position);
  }
}
