package dozewatch.job.operator;

import com.fasterxml.jackson.databind.node.TextNode;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.scoring.Placement;
import dozewatch.job.state.Cell;
import dozewatch.job.state.Opens;
import dozewatch.job.state.StateFormat;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.Estimators;
import dozewatch.vigilance.SessionLevels;
import dozewatch.vigilance.baseline.EyesSeen;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.types.Either;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The estimators' per-session step, on ordered chunks and what the detector saw in them. */
public final class LevelWindowOperator
    extends KeyedProcessFunction<String, Either<EyesSeen, Chunk>, EstimatorInput> {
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

  public static Session sessionOf(Either<EyesSeen, Chunk> input) {
    return input.isLeft() ? input.left().session() : input.right().session();
  }

  @Override
  public void processElement(
      Either<EyesSeen, Chunk> input, Context context, Collector<EstimatorInput> out)
      throws Exception {
    Session session = sessionOf(input);
    Cell<SessionLevels> known = sessions.get(session.key());
    var levels = known == null ? StateFormat.LEVELS.cell(new SessionLevels()) : known;
    if (input.isLeft()) {
      levels.get().accept(input.left());
    } else {
      levels.get().accept(input.right(), estimators, out::collect, notice -> warn(session, notice));
    }
    if (input.isRight() && input.right().last()) {
      sessions.remove(session.key());
    } else {
      sessions.put(session.key(), levels);
    }
  }

  /** As JSON, so that a name cannot forge a line of the log. */
  private static void warn(Session session, String notice) {
    LOG.warn("{}: {}", new TextNode(session.subject() + "/" + session.name()), notice);
  }

  @Override
  public void close() {
    if (estimators != null) {
      estimators.close();
    }
  }
}
