package dozewatch.job.operator;

import com.fasterxml.jackson.databind.node.TextNode;
import dozewatch.detection.Chunk;
import dozewatch.detection.scoring.Placement;
import dozewatch.job.state.Cell;
import dozewatch.job.state.Opens;
import dozewatch.job.state.StateFormat;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.Estimators;
import dozewatch.vigilance.SessionLevels;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The estimators' per-session step, on chunks that the window operator has put in order. */
public final class LevelWindowOperator extends KeyedProcessFunction<String, Chunk, EstimatorInput> {
  private static final Logger LOG = LoggerFactory.getLogger(LevelWindowOperator.class);
  private static final long serialVersionUID = 1L;

  private final List<EstimatorModel> models;
  private transient Estimators estimators;
  private transient MapState<String, Cell<SessionLevels>> sessions;

  public LevelWindowOperator(List<EstimatorModel> models) {
    this.models = models;
  }

  @Opens
  @Override
  public void open(OpenContext context) {
    estimators = new Estimators(models, Placement.CPU);
    sessions =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "levels", Types.STRING, StateFormat.LEVELS.typeInformation()));
  }

  @Override
  public void processElement(Chunk chunk, Context context, Collector<EstimatorInput> out)
      throws Exception {
    String key = chunk.session().key();
    Cell<SessionLevels> known = sessions.get(key);
    var levels = known == null ? StateFormat.LEVELS.cell(new SessionLevels()) : known;
    // As JSON, so that a name cannot forge a line of the log.
    levels
        .get()
        .accept(
            chunk,
            estimators,
            out::collect,
            notice ->
                LOG.warn(
                    "{}: {}",
                    new TextNode(chunk.session().subject() + "/" + chunk.session().name()),
                    notice));
    if (chunk.last()) {
      sessions.remove(key);
    } else {
      sessions.put(key, levels);
    }
  }

  @Override
  public void close() {
    if (estimators != null) {
      estimators.close();
    }
  }
}
