package dozewatch.job.operator;

import dozewatch.detection.scoring.Placement.Device;
import dozewatch.job.state.Opens;
import dozewatch.job.state.Outgoing;
import dozewatch.kafka.OutputFormat;
import dozewatch.kafka.Records;
import dozewatch.schemas.WireCodec;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.Estimators;
import dozewatch.vigilance.Level;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The estimators' batched step. */
public final class LevelOperator extends BatchingOperator<EstimatorInput, Outgoing> {
  private static final int MAX_BATCH = 64;
  private static final long serialVersionUID = 1L;

  private final List<EstimatorModel> models;
  private final OutputFormat format;
  private transient Estimators estimators;
  private transient List<EstimatorInput> batch;

  public LevelOperator(List<EstimatorModel> models, Device device, OutputFormat format) {
    super(device);
    this.models = models;
    this.format = format;
  }

  @Opens
  @Override
  public void open() throws Exception {
    super.open();
    estimators = new Estimators(models, placement());
    batch = new ArrayList<>();
  }

  @Override
  public void processElement(StreamRecord<EstimatorInput> element) {
    batch.add(element.getValue());
    if (batch.size() >= MAX_BATCH) {
      flush();
    } else {
      flushSoon();
    }
  }

  @Override
  void flush() {
    for (Level level : estimators.estimate(batch)) {
      byte[] value = format.encode(WireCodec.LEVELS, Records.of(level));
      output.collect(new StreamRecord<>(new Outgoing(level.session().subject(), value)));
    }
    batch.clear();
  }

  @Override
  public void close() throws Exception {
    if (estimators != null) {
      estimators.close();
    }
    super.close();
  }
}
