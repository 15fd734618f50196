package dozewatch.job.operator;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Question;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.episode.Status;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.job.state.Cell;
import dozewatch.job.state.Format;
import dozewatch.job.state.Opens;
import dozewatch.job.state.Outgoing;
import dozewatch.job.state.StateFormat;
import dozewatch.kafka.OutputFormat;
import dozewatch.vigilance.baseline.EyesSeen;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.types.Either;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Runs each session's eye tracker and state machine. Episodes are the main output. */
public final class EpisodeOperator extends KeyedProcessFunction<String, ScoredStrip, Outgoing> {
  public static final OutputTag<Outgoing> ALERTS =
      new OutputTag<>("alerts", Format.OUTGOING.typeInformation());
  public static final OutputTag<Outgoing> STATUS =
      new OutputTag<>("status", Format.OUTGOING.typeInformation());
  public static final OutputTag<Outgoing> QUESTIONS =
      new OutputTag<>("questions", Format.OUTGOING.typeInformation());

  /** One stream, so that no chunk overtakes what was seen in it. */
  public static final OutputTag<Either<EyesSeen, Chunk>> FOR_LEVELS =
      new OutputTag<>(
          "for-levels",
          Types.EITHER(Format.EYES_SEEN.typeInformation(), Format.CHUNK.typeInformation()));

  private static final long serialVersionUID = 1L;

  private final ModelLibrary models;
  private final OutputFormat format;
  private transient MapState<String, Cell<SessionMonitor>> monitors;
  private transient Histogram alertLatencyMs;

  public EpisodeOperator(ModelLibrary models, OutputFormat format) {
    this.models = models;
    this.format = format;
  }

  @Opens
  @Override
  public void open(OpenContext context) {
    alertLatencyMs = Meters.histogram(Meters.group(getRuntimeContext()), "alertLatencyMs");
    monitors =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "monitors", Types.STRING, StateFormat.MONITOR.typeInformation()));
  }

  @Override
  public void processElement(ScoredStrip scored, Context context, Collector<Outgoing> out)
      throws Exception {
    if (scored.strip().carried().isPresent()) {
      context.output(FOR_LEVELS, Either.Right(scored.strip().carried().get()));
      return;
    }
    Session session = scored.strip().session();
    String key = session.key();
    Cell<SessionMonitor> known = monitors.get(key);
    var monitor = known == null ? StateFormat.MONITOR.cell(new SessionMonitor(session)) : known;
    monitor.get().accept(scored, models, finding -> route(finding, context, out));
    if (scored.strip().endsSession()) {
      monitors.remove(key);
    } else {
      monitors.put(key, monitor);
    }
  }

  private void route(Finding finding, Context context, Collector<Outgoing> out) {
    boolean isLost = finding instanceof Status status && status.isLost();
    var result = new Outgoing(finding.session().subject(), isLost, format.encode(finding));
    if (finding instanceof Status) {
      context.output(STATUS, result);
    } else if (finding instanceof Alert) {
      if (context.timestamp() != null) {
        alertLatencyMs.update(context.timerService().currentProcessingTime() - context.timestamp());
      }
      context.output(ALERTS, result);
    } else if (finding instanceof Question) {
      context.output(QUESTIONS, result);
    } else {
      out.collect(result);
    }
    EyesSeen.in(finding).ifPresent(seen -> context.output(FOR_LEVELS, Either.Left(seen)));
  }
}
