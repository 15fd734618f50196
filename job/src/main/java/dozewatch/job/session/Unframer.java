package dozewatch.job.session;

import dozewatch.job.state.Envelope;
import dozewatch.job.state.Unframed;
import dozewatch.kafka.Frames;
import dozewatch.kafka.WriterSchema;
import dozewatch.kafka.WriterSchemas.Answer;
import dozewatch.kafka.WriterSchemas.Known;
import dozewatch.kafka.WriterSchemas.Unanswered;
import dozewatch.kafka.WriterSchemas.Unknown;
import dozewatch.schemas.MalformedRecordException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * Reads records in a schema registry's framing without ever waiting for the registry. Those with a
 * new schema id are held until it answers, while all others go by.
 */
public final class Unframer {
  /** After this, a new id is taken for our own schema wherever that fits. */
  static final long PATIENCE_MS = 1000;

  static final long MAX_WAIT_MS = 60_000;
  static final int MAX_HELD_BYTES = 32 << 20;

  /** What a held record takes of the heap beside its value. */
  private static final int OVERHEAD_BYTES = 500;

  /** Corrupt values make up ids without end. */
  private static final int MAX_OPEN_IDS = 64;

  private record Held(Envelope record, byte[] value, long sinceMs) {}

  /** An id that the registry has not answered for. */
  private static final class Open {
    final Queue<Held> held = new ArrayDeque<>();
    long seenMs;
    boolean isAssumed;
  }

  private final IntFunction<Answer> registry;
  private final Map<Integer, WriterSchema> remembered;
  private final Consumer<Unframed> out;
  private final Consumer<String> warnings;
  private final Map<Integer, Open> open = new HashMap<>();
  private long heldBytes;

  /**
   * @param remembered what ids stood for before a restart; it is kept up to date
   */
  public Unframer(
      IntFunction<Answer> registry,
      Map<Integer, WriterSchema> remembered,
      Consumer<Unframed> out,
      Consumer<String> warnings) {
    this.registry = registry;
    this.remembered = remembered;
    this.out = out;
    this.warnings = warnings;
  }

  public void accept(Envelope framed, long nowMs) {
    var next = new Held(framed, Objects.requireNonNull(framed.value()), nowMs);
    int id = Frames.idOf(next.value);
    Open waiting = open.computeIfAbsent(id, unused -> new Open());
    waiting.seenMs = nowMs;
    // Once an id is assumed, all that is held of it is known not to fit, and holds up nothing.
    if (!(waiting.isAssumed && passIfFitting(id, next))) {
      waiting.held.add(next);
      heldBytes += next.value.length + OVERHEAD_BYTES;
    }
    review(id, waiting, nowMs);
  }

  /** Call it often while {@link #isWaiting}. */
  public void review(long nowMs) {
    Map.copyOf(open).forEach((id, waiting) -> review(id, waiting, nowMs));
  }

  public boolean isWaiting() {
    return !open.isEmpty();
  }

  public List<Envelope> held() {
    return open.values().stream().flatMap(it -> it.held.stream()).map(Held::record).toList();
  }

  private void review(int id, Open waiting, long nowMs) {
    Answer answer = registry.apply(id);
    if (answer instanceof Known known) {
      remembered.put(id, known.schema());
      release(waiting, next -> true, next -> read(known.schema(), next));
      open.remove(id);
    } else if (answer instanceof Unknown unknown && !remembered.containsKey(id)) {
      release(waiting, next -> true, next -> Unframed.refused(next.record, unknown.reason()));
      open.remove(id);
    } else {
      goOnWithout(id, waiting, answer, nowMs);
    }
  }

  private void goOnWithout(int id, Open waiting, Answer answer, long nowMs) {
    String reason =
        "the schema id %d could not be looked up: %s"
            .formatted(
                id, answer instanceof Unanswered it ? it.reason() : "the schema registry is slow.");
    boolean isOverdue =
        answer instanceof Unanswered
            || heldBytes > MAX_HELD_BYTES
            || (!waiting.held.isEmpty() && nowMs - waiting.held.element().sinceMs >= PATIENCE_MS);
    if (!waiting.isAssumed && (isOverdue || remembered.containsKey(id))) {
      waiting.isAssumed = true;
      if (isOverdue) {
        warnings.accept(reason + " Its samples are read where they fit the likeliest schema.");
      }
      for (int left = waiting.held.size(); left > 0; left--) {
        Held next = waiting.held.remove();
        if (passIfFitting(id, next)) {
          heldBytes -= next.value.length + OVERHEAD_BYTES;
        } else {
          waiting.held.add(next);
        }
      }
    }
    release(
        waiting,
        next ->
            heldBytes > MAX_HELD_BYTES
                || (waiting.isAssumed && open.size() > MAX_OPEN_IDS)
                || nowMs - next.sinceMs >= MAX_WAIT_MS,
        next -> Unframed.refused(next.record, reason));
    if (waiting.held.isEmpty()
        && (nowMs - waiting.seenMs >= MAX_WAIT_MS || open.size() > MAX_OPEN_IDS)) {
      open.remove(id);
    }
  }

  private boolean passIfFitting(int id, Held next) {
    WriterSchema before = remembered.get(id);
    Optional<byte[]> plain =
        before != null
            ? before.unframeIfFitting(null, next.value)
            : WriterSchema.OURS
                .unframeIfFitting(next.record.key(), next.value)
                .filter(Unframer::hasNoFlags);
    plain.ifPresent(value -> out.accept(Unframed.of(next.record, value)));
    return plain.isPresent();
  }

  /**
   * They are the last two bytes. Another schema's flags could stand there, and end a live drive.
   */
  private static boolean hasNoFlags(byte[] chunk) {
    return chunk[chunk.length - 1] == 0 && chunk[chunk.length - 2] == 0;
  }

  private void release(Open waiting, Predicate<Held> isDue, Function<Held, Unframed> outcome) {
    while (!waiting.held.isEmpty() && isDue.test(waiting.held.element())) {
      Held next = waiting.held.remove();
      heldBytes -= next.value.length + OVERHEAD_BYTES;
      out.accept(outcome.apply(next));
    }
  }

  private static Unframed read(WriterSchema schema, Held next) {
    try {
      return Unframed.of(next.record, schema.unframe(next.value));
    } catch (MalformedRecordException e) {
      return Unframed.refused(next.record, String.valueOf(e.getMessage()));
    }
  }
}
