package dozewatch.kafka;

import dozewatch.detection.Recent;
import dozewatch.schemas.MalformedRecordException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Looks schema ids up in the background, each once. It serves one thread. */
public final class WriterSchemas {
  private static final long RETRY_MS = 1000;

  /** Corrupt values make up ids without end. */
  private static final int MAX_UNKNOWN = 256;

  public sealed interface Answer {}

  public record Known(WriterSchema schema) implements Answer {}

  /** The registry has said that there is no Avro schema of this id. */
  public record Unknown(String reason) implements Answer {}

  public record Unanswered(String reason) implements Answer {}

  public record Awaited() implements Answer {}

  /**
   * @param before stands until this one is answered
   */
  private record Lookup(long askedMs, CompletableFuture<Answer> answer, Answer before) {}

  private final SchemaRegistry registry;
  private final Map<Integer, Known> known = new HashMap<>();
  private final Map<Integer, Lookup> lookups = Recent.map(MAX_UNKNOWN);

  /** Its thread ends when it is idle, so there is nothing to close. */
  private final Executor background =
      new ThreadPoolExecutor(
          0,
          1,
          5,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_UNKNOWN),
          task -> {
            var thread = new Thread(task, "schema registry");
            thread.setDaemon(true);
            return thread;
          });

  public WriterSchemas(SchemaRegistry registry, Map<Integer, String> alreadyKnown) {
    this.registry = registry;
    alreadyKnown.forEach((id, json) -> known.put(id, new Known(WriterSchema.parse(json))));
  }

  /** Never waits. */
  public Answer ask(int id) {
    Known found = known.get(id);
    if (found != null) {
      return found;
    }
    Lookup lookup = lookups.get(id);
    Answer answer = lookup == null ? new Awaited() : lookup.answer.getNow(lookup.before);
    long nowMs = System.currentTimeMillis();
    if (answer instanceof Known schema) {
      known.put(id, schema);
      lookups.remove(id);
    } else if (lookup == null || (lookup.answer.isDone() && nowMs - lookup.askedMs >= RETRY_MS)) {
      lookups.put(id, new Lookup(nowMs, lookUpSoon(id), answer));
    }
    return answer;
  }

  /** Waits only for an id's first answer. */
  public Answer await(int id) {
    Answer answer = ask(id);
    Lookup lookup = lookups.get(id);
    return answer instanceof Awaited && lookup != null ? lookup.answer.join() : answer;
  }

  private CompletableFuture<Answer> lookUpSoon(int id) {
    try {
      return CompletableFuture.supplyAsync(() -> lookUp(id), background);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.completedFuture(new Unanswered("too many ids await their lookup."));
    }
  }

  private Answer lookUp(int id) {
    try {
      return new Known(new WriterSchema(registry.schema(id)));
    } catch (MalformedRecordException e) {
      return new Unknown(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      return new Unanswered(String.valueOf(e.getMessage()));
    }
  }
}
