package dozewatch.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.flink.util.FileUtils;
import org.slf4j.LoggerFactory;

/** Owns servers and scratch folders. Stops them, last first, on close and on Ctrl-C. */
public final class Lifetime implements AutoCloseable {
  private static final Set<Lifetime> OPEN = ConcurrentHashMap.newKeySet();

  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private final ReentrantLock lock = new ReentrantLock(true);
  private boolean closed;

  public Lifetime() {
    OPEN.add(this);
  }

  /** For the shutdown hook. */
  public static void closeAll() {
    OPEN.forEach(Lifetime::close);
  }

  /** Ctrl-C waits for a start in progress, so that nothing is left half made. */
  public <T extends AutoCloseable> T start(Callable<T> starter) throws Exception {
    lock.lock();
    try {
      if (closed) {
        throw new InterruptedException("stopping");
      }
      T started = starter.call();
      owned.push(started);
      return started;
    } finally {
      lock.unlock();
    }
  }

  public Path scratch(String purpose) throws Exception {
    return start(() -> new Scratch(Files.createTempDirectory("dozewatch-" + purpose))).folder();
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      while (!owned.isEmpty()) {
        try {
          owned.pop().close();
        } catch (Exception e) {
          LoggerFactory.getLogger(Lifetime.class).warn("Could not stop cleanly", e);
        }
      }
      OPEN.remove(this);
    } finally {
      lock.unlock();
    }
  }

  private record Scratch(Path folder) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
