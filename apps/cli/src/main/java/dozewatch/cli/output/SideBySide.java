package dozewatch.cli.output;

import dozewatch.detection.BadInputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Works on files on every core. Results and messages come as they would from one, in the files'
 * order.
 */
public final class SideBySide {
  private SideBySide() {}

  /** An item whose work finds bad input is reported, and the others go on. */
  public static <T, R> void forEach(
      List<T> items, BiFunction<T, Console, R> work, Consumer<R> results, Console console) {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      Deque<CompletableFuture<List<Runnable>>> pending = new ArrayDeque<>();
      for (T item : items) {
        List<Runnable> held = new ArrayList<>();
        // One item has nothing to wait for, so its warnings come at once.
        Console messages = items.size() == 1 ? console : console.deferredTo(held);
        Supplier<List<Runnable>> attempt =
            () -> {
              try {
                R result = work.apply(item, messages);
                held.add(() -> results.accept(result));
              } catch (BadInputException e) {
                messages.error(e);
              }
              return held;
            };
        pending.add(CompletableFuture.supplyAsync(attempt, pool));
      }
      while (!pending.isEmpty()) {
        pending.remove().join().forEach(Runnable::run);
      }
    } finally {
      // What still runs may be using models that the caller is about to close.
      pool.shutdownNow();
      awaitEnd(pool);
    }
  }

  private static void awaitEnd(ExecutorService pool) {
    try {
      pool.awaitTermination(1, TimeUnit.HOURS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
