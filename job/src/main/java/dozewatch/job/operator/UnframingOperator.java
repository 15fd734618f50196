package dozewatch.job.operator;

import dozewatch.job.session.Unframer;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Opens;
import dozewatch.kafka.Frames;
import dozewatch.kafka.SchemaRegistry;
import dozewatch.kafka.WriterSchema;
import dozewatch.kafka.WriterSchemas;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Gives an {@link Unframer} its state and its timer. It is there without a registry too, so that a
 * savepoint fits the job with and without one.
 */
public final class UnframingOperator extends AbstractStreamOperator<Input>
    implements OneInputStreamOperator<Input, Input> {
  private static final long serialVersionUID = 1L;
  private static final long REVIEW_MS = 20;
  private static final long WARN_EVERY_MS = 60_000;

  private final @Nullable SchemaRegistry registry;
  private final Map<Integer, String> registered;

  private transient ListState<Input> heldState;
  private transient ListState<Tuple2<Integer, String>> rememberedState;
  private transient Map<Integer, WriterSchema> remembered;
  private transient @Nullable Unframer unframer;
  private transient boolean timerSet;
  private transient long quietUntilMs;

  /**
   * @param registered the samples' schemas at the start, as JSON by id
   */
  public UnframingOperator(Optional<SchemaRegistry> registry, Map<Integer, String> registered) {
    this.registry = registry.orElse(null);
    this.registered = Map.copyOf(registered);
  }

  @Opens
  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    var store = context.getOperatorStateStore();
    heldState =
        store.getListState(new ListStateDescriptor<>("held", Format.INPUT.typeInformation()));
    rememberedState =
        store.getUnionListState(
            new ListStateDescriptor<>("schemas", Types.TUPLE(Types.INT, Types.STRING)));
    remembered = new HashMap<>();
    for (Tuple2<Integer, String> schema : rememberedState.get()) {
      remembered.computeIfAbsent(schema.f0, id -> WriterSchema.parse(schema.f1));
    }
  }

  @Override
  public void open() throws Exception {
    super.open();
    if (registry != null) {
      unframer =
          new Unframer(
              new WriterSchemas(registry, registered)::ask, remembered, this::emit, this::warn);
    }
    for (Input input : heldState.get()) {
      processElement(new StreamRecord<>(input, nowMs()));
    }
  }

  @Override
  public void processElement(StreamRecord<Input> element) {
    if (element.getValue() instanceof Envelope envelope && Frames.isFramed(envelope.value())) {
      if (unframer != null) {
        unframer.accept(envelope, nowMs());
        reviewSoon(unframer);
        return;
      }
      warn(
          "some samples have a schema registry's framing, and are dead letters without"
              + " --schema-registry.");
    }
    output.collect(element);
  }

  private void emit(Input input) {
    output.collect(new StreamRecord<>(input, nowMs()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failing timer fails the task.
  private void reviewSoon(Unframer waiting) {
    if (!timerSet && waiting.isWaiting()) {
      timerSet = true;
      getProcessingTimeService()
          .registerTimer(
              nowMs() + REVIEW_MS,
              time -> {
                timerSet = false;
                waiting.review(nowMs());
                reviewSoon(waiting);
              });
    }
  }

  private void warn(String warning) {
    if (nowMs() >= quietUntilMs) {
      quietUntilMs = nowMs() + WARN_EVERY_MS;
      LoggerFactory.getLogger(UnframingOperator.class).warn("{}", warning);
    }
  }

  private long nowMs() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    heldState.update(unframer == null ? List.of() : List.copyOf(unframer.held()));
    rememberedState.update(
        remembered.entrySet().stream()
            .map(it -> Tuple2.of(it.getKey(), it.getValue().json()))
            .toList());
  }
}
