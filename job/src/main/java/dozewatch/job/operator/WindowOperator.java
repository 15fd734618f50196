package dozewatch.job.operator;

import dozewatch.detection.Chunk;
import dozewatch.detection.signal.SessionWindows.Arrival;
import dozewatch.detection.signal.Strip;
import dozewatch.job.session.Intake;
import dozewatch.job.session.SilenceWatch;
import dozewatch.job.state.Cell;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.OpenSession;
import dozewatch.job.state.OpenSession.Delivery;
import dozewatch.job.state.Opens;
import dozewatch.job.state.Outgoing;
import dozewatch.job.state.ReadMark;
import dozewatch.job.state.StateFormat;
import dozewatch.job.state.Unframed;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.OutputFormat;
import dozewatch.kafka.Records;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
public final class WindowOperator extends KeyedProcessFunction<String, Input, Strip> {
  public static final OutputTag<Outgoing> DEAD_LETTERS =
      new OutputTag<>("dead-letters", Format.OUTGOING.typeInformation());

  private static final long TICK_MS = 1000;
  private static final long serialVersionUID = 1L;

  private final String topic;
  private final OutputFormat format;
  private final List<String> levelChannels;
  private final boolean isBounded;
  private transient ValueState<List<Cell<OpenSession>>> state;
  private transient Map<Integer, Long> readUpToMs;
  private transient ProducerWatch producers;
  private transient SilenceWatch silence;
  private transient Counter duplicates;
  private transient Counter reordered;
  private transient Counter gaps;
  private transient Counter deadLetters;

  public WindowOperator(String topic, OutputFormat format, List<String> levelChannels) {
    this(topic, format, levelChannels, false);
  }

  /**
   * For samples of the past. It has no timers: its clock is the records' own time stamps, and a
   * {@link ReadMark} says that its key has no more.
   */
  public static WindowOperator bounded() {
    return new WindowOperator("", OutputFormat.AVRO, List.of(), true);
  }

  private WindowOperator(
      String topic, OutputFormat format, List<String> levelChannels, boolean isBounded) {
    this.isBounded = isBounded;
    this.levelChannels = levelChannels;
    this.topic = topic;
    this.format = format;
  }

  public boolean isBounded() {
    return isBounded;
  }

  @Opens
  @Override
  public void open(OpenContext context) {
    state =
        getRuntimeContext()
            .getState(
                new ValueStateDescriptor<>(
                    "sessions", Types.LIST(StateFormat.OPEN_SESSION.typeInformation())));

    MetricGroup metrics = Meters.group(getRuntimeContext());
    readUpToMs = new HashMap<>();
    producers = new ProducerWatch(metrics);
    duplicates = metrics.counter("duplicates");
    reordered = metrics.counter("reordered");
    gaps = metrics.counter("gaps");
    silence = new SilenceWatch(metrics.counter("silences")::inc);
    deadLetters = metrics.counter("deadLetters");
  }

  @Override
  public void processElement(Input input, Context context, Collector<Strip> out)
      throws IOException {
    if (input instanceof Envelope envelope) {
      decode(envelope, input, context, out);
    } else if (input instanceof Unframed unframed) {
      decode(unframed.sent(), input, context, out);
    } else if (input instanceof ReadMark mark && isBounded) {
      close(mark, out);
    } else if (input instanceof ReadMark mark) {
      readUpToMs.putAll(mark.readUpToMs());
    }
  }

  private void decode(Envelope envelope, Input input, Context context, Collector<Strip> out)
      throws IOException {
    try {
      byte[] value = input instanceof Unframed unframed ? unframed.value() : envelope.value();
      accept(ChunkDecoder.decode(value, levelChannels), envelope, context, out);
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
    List<Cell<OpenSession>> cells = state.value();
    if (cells == null) {
      cells = new ArrayList<>(1);
      if (!isBounded) {
        scheduleTick(context.timerService(), context.getCurrentKey());
      }
    }
    List<OpenSession> sessions = StateFormat.OPEN_SESSION.view(cells);
    long readMs = isBounded ? envelope.timestampMs() : arrivalMs(context);
    if (isBounded) {
      sessions.removeIf(session -> silence.review(session, readMs, out::collect));
    }
    var intake =
        new Intake() {
          @Override
          protected void prepare(OpenSession session) {
            producers.checkKey(envelope, session, readMs);
            feedEstimators(session, out);
          }

          @Override
          protected void onTaken(Arrival arrival, int newGaps) {
            gaps.inc(newGaps);
            reordered.inc(arrival == Arrival.EARLY ? 1 : 0);
            duplicates.inc(arrival == Arrival.DUPLICATE ? 1 : 0);
          }

          @Override
          protected void onRecount() {
            producers.onRecount(envelope, readMs);
          }
        };
    try {
      intake.accept(
          sent,
          new Delivery(envelope.partition(), envelope.timestampMs(), readMs),
          sessions,
          out::collect);
    } finally {
      state.update(cells);
    }
  }

  private long arrivalMs(Context context) {
    return context.timestamp() == null
        ? context.timerService().currentProcessingTime()
        : context.timestamp();
  }

  /** A session that the live job had not given up by then stays unfinished, as it was there. */
  private void close(ReadMark mark, Collector<Strip> out) throws IOException {
    List<Cell<OpenSession>> rest = new ArrayList<>();
    for (var cell : Objects.requireNonNullElse(state.value(), List.<Cell<OpenSession>>of())) {
      OpenSession session = cell.get();
      Long endMs = mark.readUpToMs().get(session.heard().partition());
      if (endMs == null) {
        rest.add(cell);
      } else {
        silence.review(session, endMs, out::collect);
      }
    }
    state.update(rest.isEmpty() ? null : rest);
  }

  private void feedEstimators(OpenSession session, Collector<Strip> out) {
    if (!levelChannels.isEmpty()) {
      session.copyOrderedTo(chunk -> out.collect(Strip.carrying(chunk)));
    }
  }

  /** By its own partition. The watermark serves for one that no reader has. */
  private long readUpToMs(OpenSession session, TimerService timers) {
    return Math.max(
        timers.currentWatermark(), readUpToMs.getOrDefault(session.heard().partition(), 0L));
  }

  @Override
  public void onTimer(long timeMs, OnTimerContext context, Collector<Strip> out)
      throws IOException {
    List<Cell<OpenSession>> cells = state.value();
    if (cells == null) {
      return;
    }
    List<OpenSession> sessions = StateFormat.OPEN_SESSION.view(cells);
    sessions.forEach(session -> feedEstimators(session, out));
    sessions.removeIf(
        session ->
            silence.review(session, readUpToMs(session, context.timerService()), out::collect));
    if (sessions.isEmpty()) {
      state.clear();
    } else {
      state.update(cells);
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
