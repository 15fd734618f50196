package dozewatch.job.operator;

import dozewatch.detection.Chunk;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import dozewatch.job.session.Admission;
import dozewatch.job.session.SilenceWatch;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.OpenSession;
import dozewatch.job.state.Opens;
import dozewatch.job.state.Outgoing;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.OutputFormat;
import dozewatch.kafka.Records;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Wires decoding, admission, windows and the watch for silence to a subject's state and timer. */
public final class WindowOperator extends KeyedProcessFunction<String, Envelope, Strip> {
  public static final OutputTag<Outgoing> DEAD_LETTERS =
      new OutputTag<>("dead-letters", Format.OUTGOING.typeInformation());

  /** The samples in order and once, for the level estimators. Empty when none is enabled. */
  public static final OutputTag<Chunk> ORDERED =
      new OutputTag<>("ordered", Format.CHUNK.typeInformation());

  private static final long TICK_MS = 1000;
  private static final long serialVersionUID = 1L;

  private final String topic;
  private final OutputFormat format;

  private final List<String> levelChannels;
  private transient ValueState<List<OpenSession>> state;
  private transient KeyWatch keys;
  private transient SilenceWatch silence;
  private transient Counter duplicates;
  private transient Counter reordered;
  private transient Counter gaps;
  private transient Counter deadLetters;

  public WindowOperator(String topic, OutputFormat format, List<String> levelChannels) {
    this.levelChannels = levelChannels;
    this.topic = topic;
    this.format = format;
  }

  @Opens
  @Override
  public void open(OpenContext context) {
    state =
        getRuntimeContext()
            .getState(
                new ValueStateDescriptor<>(
                    "sessions", Types.LIST(Format.OPEN_SESSION.typeInformation())));

    MetricGroup metrics = Meters.group(getRuntimeContext());
    keys = new KeyWatch(metrics);
    duplicates = metrics.counter("duplicates");
    reordered = metrics.counter("reordered");
    gaps = metrics.counter("gaps");
    silence = new SilenceWatch(metrics.counter("silences")::inc);
    deadLetters = metrics.counter("deadLetters");
  }

  @Override
  public void processElement(Envelope envelope, Context context, Collector<Strip> out)
      throws IOException {
    try {
      accept(ChunkDecoder.decode(envelope.value(), levelChannels), envelope, context, out);
    } catch (MalformedRecordException e) {
      deadLetters.inc();
      var letter =
          Records.deadLetter(
              topic,
              envelope.partition(),
              envelope.offset(),
              envelope.key(),
              envelope.value(),
              String.valueOf(e.getMessage()));
      context.output(
          DEAD_LETTERS,
          new Outgoing(envelope.subject(), format.encode(WireCodec.DEAD_LETTERS, letter)));
    }
  }

  private void accept(Chunk sent, Envelope envelope, Context context, Collector<Strip> out)
      throws IOException, MalformedRecordException {
    List<OpenSession> sessions = state.value();
    if (sessions == null) {
      sessions = new ArrayList<>(1);
      scheduleTick(context.timerService(), context.getCurrentKey());
    }
    OpenSession session = Admission.sessionFor(sent, sessions);
    SessionWindows windows = session.windows();
    Chunk chunk = sent.in(windows.session());
    feedEstimators(windows, context);
    int gapsBefore = windows.gaps();
    switch (windows.accept(chunk, out::collect)) {
      case IN_ORDER -> {}
      case EARLY -> reordered.inc();
      case DUPLICATE -> duplicates.inc();
      case AFTER_END -> throw new MalformedRecordException("samples after the end of the session");
    }
    gaps.inc(windows.gaps() - gapsBefore);
    long readMs =
        context.timestamp() == null
            ? context.timerService().currentProcessingTime()
            : context.timestamp();
    keys.check(envelope, session, readMs);
    session.hear(chunk, envelope.partition(), readMs);
    state.update(sessions);
  }

  private void feedEstimators(SessionWindows windows, Context context) {
    if (!levelChannels.isEmpty()) {
      windows.copyOrderedTo(chunk -> context.output(ORDERED, chunk));
    }
  }

  @Override
  public void onTimer(long timeMs, OnTimerContext context, Collector<Strip> out)
      throws IOException {
    List<OpenSession> sessions = state.value();
    if (sessions == null) {
      return;
    }
    sessions.forEach(session -> feedEstimators(session.windows(), context));
    long readUpToMs = context.timerService().currentWatermark();
    sessions.removeIf(session -> silence.review(session, readUpToMs, out::collect));
    if (sessions.isEmpty()) {
      state.clear();
    } else {
      state.update(sessions);
      scheduleTick(context.timerService(), context.getCurrentKey());
    }
  }

  /** One timer per subject, on a grid of its own so that a fleet's timers do not fire together. */
  private static void scheduleTick(TimerService timers, String subject) {
    long nowMs = timers.currentProcessingTime();
    timers.registerProcessingTimeTimer(
        nowMs + TICK_MS - Math.floorMod(nowMs + 100L * subject.hashCode(), TICK_MS));
  }
}
