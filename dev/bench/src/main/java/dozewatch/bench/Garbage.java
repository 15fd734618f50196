package dozewatch.bench;

import com.sun.management.GarbageCollectionNotificationInfo;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;

/** What this JVM allocates from now on, and when its collector stops it. */
final class Garbage {
  static final String FULL = " full collection";

  private final Queue<Span> pauses = new ConcurrentLinkedQueue<>();
  private final Map<Long, Long> bytesBefore = bytesByThread();
  private final String process;

  Garbage(String process) {
    this.process = process;
    for (var collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      // A concurrent collector lists its cycles, which stop nothing, apart from its pauses.
      if (collector instanceof NotificationEmitter emitter
          && !collector.getName().endsWith("Cycles")) {
        emitter.addNotificationListener((news, unused) -> note(news), null, null);
      }
    }
  }

  private void note(Notification news) {
    var collection = GarbageCollectionNotificationInfo.from((CompositeData) news.getUserData());
    pauses.add(
        new Span(
            process + (collection.getGcAction().contains("major") ? FULL : " collection"),
            news.getTimeStamp() - collection.getGcInfo().getDuration(),
            news.getTimeStamp()));
  }

  List<Span> pauses() {
    return List.copyOf(pauses);
  }

  /** Of the threads that still run. */
  long bytes() {
    return bytesByThread().entrySet().stream()
        .mapToLong(now -> Math.max(0, now.getValue() - bytesBefore.getOrDefault(now.getKey(), 0L)))
        .sum();
  }

  private static Map<Long, Long> bytesByThread() {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    return Arrays.stream(threads.getAllThreadIds())
        .boxed()
        .collect(Collectors.toMap(id -> id, threads::getThreadAllocatedBytes));
  }
}
