package dozewatch.job.operator;

import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Placement.Device;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;

/**
 * Runs networks on batches across drivers. The batch is emptied by a short timer and before every
 * checkpoint barrier, so the operator has no state.
 */
public abstract class BatchingOperator<I, O> extends AbstractStreamOperator<O>
    implements OneInputStreamOperator<I, O>, BoundedOneInput {
  public static final String GPU_RESOURCE = "gpu";

  /**
   * A call to a network costs as much as ten windows, so shorter waits leave less time for work.
   */
  static final long MAX_WAIT_MS = 25;

  private static final AtomicBoolean FALLBACK_LOGGED = new AtomicBoolean();
  private static final long serialVersionUID = 1L;

  private final Device device;
  private transient boolean timerSet;

  BatchingOperator(Device device) {
    this.device = device;
  }

  abstract void flush();

  @SuppressWarnings("FutureReturnValueIgnored") // A failing timer fails the task.
  final void flushSoon() {
    if (!timerSet) {
      timerSet = true;
      var clock = getProcessingTimeService();
      clock.registerTimer(
          clock.getCurrentProcessingTime() + MAX_WAIT_MS,
          time -> {
            timerSet = false;
            flush();
          });
    }
  }

  /** The task manager's GPUs are shared out among its subtasks. Without any, device 0 is tried. */
  final Placement placement() {
    List<Integer> indexes =
        getRuntimeContext().getExternalResourceInfos(GPU_RESOURCE).stream()
            .flatMap(gpu -> gpu.getProperty("index").stream())
            .map(Integer::valueOf)
            .sorted()
            .toList();
    int subtask = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
    int index = indexes.isEmpty() ? 0 : indexes.get(subtask % indexes.size());
    return Placement.choose(device, index, BatchingOperator::logOnce);
  }

  private static void logOnce(String fallback) {
    if (FALLBACK_LOGGED.compareAndSet(false, true)) {
      LOG.info("{}", fallback);
    }
  }

  @Override
  public final void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
  }

  /** The last one says that all is in, so nothing may follow it. */
  @Override
  public final void processWatermark(Watermark mark) throws Exception {
    if (mark.equals(Watermark.MAX_WATERMARK)) {
      flush();
    }
    super.processWatermark(mark);
  }

  @Override
  public final void endInput() {
    flush();
  }
}
