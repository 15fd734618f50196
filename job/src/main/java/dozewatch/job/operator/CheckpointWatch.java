package dozewatch.job.operator;

import dozewatch.job.state.Outgoing;
import java.time.Duration;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Fails the job before Kafka gives up on episodes that wait for a checkpoint. A restart finds them
 * again, while a checkpoint that came through later would lose them. Flink itself only counts
 * failed checkpoints, however long each takes.
 */
public final class CheckpointWatch extends AbstractStreamOperator<Outgoing>
    implements OneInputStreamOperator<Outgoing, Outgoing> {
  /** Kafka waits for 15 minutes, and a checkpoint may take one. */
  static final Duration PATIENCE = Duration.ofMinutes(12);

  private static final long serialVersionUID = 1L;

  private transient @Nullable Long waitingSinceMs;

  @Override
  public void processElement(StreamRecord<Outgoing> element) {
    output.collect(element);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    long nowMs = getProcessingTimeService().getCurrentProcessingTime();
    if (waitingSinceMs == null) {
      waitingSinceMs = nowMs;
    } else if (nowMs - waitingSinceMs > PATIENCE.toMillis()) {
      throw new IllegalStateException(
          "no checkpoint has completed for %d minutes. Check the checkpoints' storage."
              .formatted(PATIENCE.toMinutes()));
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    waitingSinceMs = null;
  }
}
