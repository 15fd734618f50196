package dozewatch.job.connector;

import java.io.Serializable;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * Where the job reads on in a partition.
 *
 * @param offset if negative and not {@link #FROM_START}, the group's committed one counts
 * @param topicId which topic of that name the offset belongs to
 */
record Position(TopicPartition partition, long offset, Uuid topicId) {
  static final long FROM_START = -2;
  static final Uuid UNKNOWN_TOPIC = Uuid.ZERO_UUID;

  /** How a position is kept in a source's type of split. */
  interface Splits<S> extends Serializable {
    Position positionOf(S split);

    S splitAt(Position position);
  }
}
