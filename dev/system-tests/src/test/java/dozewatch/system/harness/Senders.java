package dozewatch.system.harness;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Live drivers who are awake, and have been on the road for ten seconds. */
public final class Senders implements AutoCloseable {
  private final List<Chunk> awake = new Sketch(300, 250).blinking(2, 300).chunks();
  private final long startMs = System.currentTimeMillis() - 10_000;
  private final Map<String, Integer> sent = new HashMap<>();
  private final Map<String, Integer> zeros = new HashMap<>();
  private final Set<String> wrapping = ConcurrentHashMap.newKeySet();
  private final Set<String> stopped = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final SamplePublisher publisher;
  private final Future<?> sending;

  public Senders(KafkaAccess kafka, String... subjects) {
    publisher = new SamplePublisher(kafka);
    List.of(subjects).forEach(subject -> sent.put(subject, 0));
    sending =
        timer.scheduleAtFixedRate(
            () -> sent.replaceAll(this::sendDue), 0, 100, TimeUnit.MILLISECONDS);
  }

  private int sendDue(String subject, int from) {
    int due = stopped.contains(subject) ? from : (int) (System.currentTimeMillis() - startMs) / 100;
    var session = new Session(subject, "s", startMs, 250, false);
    if (wrapping.remove(subject)) {
      zeros.put(subject, from);
    }
    for (int number = from; number < due; number++) {
      Chunk chunk = awake.get(number);
      long first = awake.get(number - zeros.getOrDefault(subject, 0)).firstSample();
      publisher.publish(new Chunk(session, first, chunk.veog(), chunk.eeg(), false));
    }
    return due;
  }

  /** As a counter that wraps. */
  public void countFromZero(String subject) {
    wrapping.add(subject);
  }

  /** Without ending their sessions. */
  public void stop(String... subjects) {
    stopped.addAll(List.of(subjects));
  }

  /** Each sends what it has kept meanwhile. */
  public void resume() {
    stopped.clear();
  }

  @Override
  public void close() {
    sending.cancel(false);
    timer.shutdown();
    publisher.close();
  }
}
