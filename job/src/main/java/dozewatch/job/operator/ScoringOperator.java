package dozewatch.job.operator;

import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement.Device;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.scoring.ScoringBatch;
import dozewatch.detection.signal.Strip;
import dozewatch.job.state.Opens;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Scores windows with the three CLSA models. Each strip keeps its arrival stamp. */
public final class ScoringOperator extends BatchingOperator<Strip, ScoredStrip> {
  private static final long serialVersionUID = 1L;

  private final ModelLibrary models;
  private final boolean isLive;
  private transient Scorer scorer;
  private transient @Nullable WarmUp warmUp;
  private transient ScoringBatch batch;
  private transient Queue<Long> arrivals;
  private transient Counter windowsScored;
  private transient Histogram batchSize;
  private transient Histogram inferenceMicros;

  /**
   * @param isLive if not, nobody waits, so a batch may fill
   */
  public ScoringOperator(ModelLibrary models, Device device, boolean isLive) {
    super(device);
    this.isLive = isLive;
    this.models = models;
  }

  @Opens
  @Override
  public void open() throws Exception {
    super.open();
    scorer = new Scorer(models, placement());
    warmUp = isLive ? new WarmUp(models) : null;
    MetricGroup meters = Meters.group(getRuntimeContext());
    windowsScored = meters.counter("windowsScored");
    batchSize = Meters.histogram(meters, "batchSize");
    inferenceMicros = Meters.histogram(meters, "inferenceMicros");
    arrivals = new ArrayDeque<>();
    batch =
        new ScoringBatch(
            this::score,
            ScoringBatch.DEFAULT_HOPS,
            scored -> output.collect(new StreamRecord<>(scored, arrivals.remove())));
  }

  @Override
  public void processElement(StreamRecord<Strip> element) {
    arrivals.add(
        element.hasTimestamp()
            ? element.getTimestamp()
            : getProcessingTimeService().getCurrentProcessingTime());
    batch.add(element.getValue());
    if (isLive) {
      WarmUp.onRealWork();
      flushSoon();
    }
  }

  @Override
  void flush() {
    batch.flush();
  }

  private List<ScoredStrip> score(List<Strip> strips) {
    long startNs = System.nanoTime();
    long before = scorer.windowsScored();
    List<ScoredStrip> scored = scorer.score(strips);
    inferenceMicros.update((System.nanoTime() - startNs) / 1000);
    batchSize.update(scorer.windowsScored() - before);
    windowsScored.inc(scorer.windowsScored() - before);
    return scored;
  }

  @Override
  public void close() throws Exception {
    if (warmUp != null) {
      warmUp.close();
    }
    if (scorer != null) {
      scorer.close();
    }
    super.close();
  }
}
