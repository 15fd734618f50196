package dozewatch.fleet;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A background thread that starts its work again after a failure, until it is closed. */
public final class Worker implements AutoCloseable {
  private static final long RETRY_MS = 1000;
  private static final long STOP_MS = 5000;

  public interface Work {
    void run() throws Exception;
  }

  private final Thread thread;
  private volatile boolean closed;

  public Worker(String name, Work work, Consumer<Exception> failures) {
    thread = inBackground(name, () -> repeat(work, failures));
  }

  /** Runs it once, on a thread that does not keep the process alive. */
  public static Thread inBackground(String name, Runnable task) {
    var thread = new Thread(task, "dozewatch-" + name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void repeat(Work work, Consumer<Exception> failures) {
    while (!closed) {
      try {
        work.run();
      } catch (Exception e) {
        if (!closed) {
          failures.accept(e);
        }
      }
      LockSupport.parkNanos(closed ? 0 : TimeUnit.MILLISECONDS.toNanos(RETRY_MS));
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(STOP_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
