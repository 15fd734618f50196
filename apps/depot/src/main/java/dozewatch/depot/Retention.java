package dozewatch.depot;

import dozewatch.kafka.TopicClock;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** How long the topics keep a record, and how much they hold between them. */
public record Retention(Duration age, long bytes) {
  /** At 250 Hz, a driver's statuses are about a twentieth of their samples. */
  private static final double SAMPLES_SHARE = 0.75;

  private static final long MIN_SEGMENT_BYTES = 1 << 20;
  private static final long MAX_SEGMENT_BYTES = 256 << 20;

  /** Kafka deletes whole segments, so a partition overshoots by up to one. */
  private static final int SEGMENTS = 10;

  void apply(Topic topic, TopicDescription found, Admin admin)
      throws InterruptedException, ExecutionException {
    Map<String, Object> settings = new HashMap<>(TopicClock.SETTINGS);
    settings.putAll(limits(topic, found.partitions().size()));
    Collection<AlterConfigOp> changes =
        settings.entrySet().stream()
            .map(setting -> new ConfigEntry(setting.getKey(), setting.getValue().toString()))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, found.name()), changes))
        .all()
        .get();
  }

  private Map<String, Long> limits(Topic topic, int partitions) {
    double share =
        topic == Topic.SAMPLES ? SAMPLES_SHARE : (1 - SAMPLES_SHARE) / (Topic.values().length - 1);
    long partitionBytes = Math.round(bytes * share / partitions);
    long segmentBytes =
        Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, partitionBytes / SEGMENTS));
    return Map.of(
        TopicConfig.RETENTION_MS_CONFIG,
        age.toMillis(),
        TopicConfig.SEGMENT_MS_CONFIG,
        age.toMillis() / SEGMENTS,
        TopicConfig.RETENTION_BYTES_CONFIG,
        Math.max(segmentBytes, partitionBytes - segmentBytes),
        TopicConfig.SEGMENT_BYTES_CONFIG,
        segmentBytes);
  }
}
