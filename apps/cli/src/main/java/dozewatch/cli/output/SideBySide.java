package dozewatch.cli.output;

import dozewatch.detection.BadInputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Works on files on every core. Results and messages come as they would from one, in the files'
 * order.
 */
public final class SideBySide {
  private SideBySide() {}

  private record Done<R>(Optional<R> result, Console messages) {}

  /** An item whose work finds bad input is reported, and the others go on. */
  public static <T, R> void forEach(
      List<T> items, BiFunction<T, Console, R> work, Consumer<R> results, Console console) {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      Deque<CompletableFuture<Done<R>>> pending = new ArrayDeque<>();
      // One item has nothing to wait for, so its warnings come at once.
      items.forEach(
          item ->
              pending.add(
                  CompletableFuture.supplyAsync(
                      () -> attempt(item, work, items.size() == 1 ? console : console.deferred()),
                      pool)));
      while (!pending.isEmpty()) {
        Done<R> done = pending.remove().join();
        done.messages.release();
        done.result.ifPresent(results);
      }
    } finally {
      // What still runs may be using models that the caller is about to close.
      pool.shutdownNow();
      awaitEnd(pool);
    }
  }

  private static <T, R> Done<R> attempt(T item, BiFunction<T, Console, R> work, Console messages) {
    try {
      return new Done<>(Optional.of(work.apply(item, messages)), messages);
    } catch (BadInputException e) {
      messages.error(e);
      return new Done<>(Optional.empty(), messages);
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
