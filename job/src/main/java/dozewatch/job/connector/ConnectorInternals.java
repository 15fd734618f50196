package dozewatch.job.connector;

import java.lang.reflect.Field;
import java.time.Duration;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;

/**
 * All that the job needs of the Kafka connector beyond its public API. {@code
 * ConnectorInternalsTest} fails when the connector is upgraded, so that this is looked at again.
 */
final class ConnectorInternals {
  /** The connector's enumerator hands out its own splits, and savepoints hold them. */
  static final Position.Splits<KafkaPartitionSplit> SPLITS =
      new Position.Splits<>() {
        @Override
        public Position positionOf(KafkaPartitionSplit split) {
          return new Position(
              split.getTopicPartition(),
              split.getStartingOffset(),
              split instanceof OfTopic own ? own.topicId : Position.UNKNOWN_TOPIC);
        }

        @Override
        public KafkaPartitionSplit splitAt(Position position) {
          return new OfTopic(position);
        }
      };

  private ConnectorInternals() {}

  /**
   * The exactly-once writer opens an admin client as it starts, and never closes it. Each restart
   * would leave a thread behind, which spins whenever Kafka is away.
   */
  static void closeAdminClientOf(Object writer) {
    try {
      if (adminClientField(writer.getClass()).get(writer) instanceof Admin admin) {
        admin.close(Duration.ZERO);
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the Kafka connector's writer has changed", e);
    }
  }

  static Field adminClientField(Class<?> writer) throws NoSuchFieldException {
    Field field = writer.getDeclaredField("adminClient");
    field.setAccessible(true);
    return field;
  }

  private static final class OfTopic extends KafkaPartitionSplit {
    private final Uuid topicId;

    OfTopic(Position position) {
      super(position.partition(), position.offset());
      topicId = position.topicId();
    }
  }
}
