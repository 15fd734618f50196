package dozewatch.dashboard.recorder;

import dozewatch.dashboard.fleet.SessionSamples;
import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Clips;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * Cuts clips from the samples topic once their episodes are stored, so nothing is buffered and a
 * restart loses none. One pass over a partition serves all the clips in it.
 */
final class ClipCutter {
  /**
   * How long before its expected time each attempt looks. Samples are older after a backlog. The
   * last reads the whole topic.
   */
  private static final List<Duration> LOOK_BACK =
      List.of(
          Duration.ofSeconds(5),
          Duration.ofMinutes(2),
          Duration.ofMinutes(20),
          Duration.ofHours(3));

  private static final int LAST_ATTEMPT = LOOK_BACK.size();

  /** A clip with no start is kept from this attempt on: the drive itself has a gap there. */
  private static final int CONTENT_FROM_ATTEMPT = 2;

  private static final long TRAIL_MS = Math.round(Cutting.TRAIL_S * 1000) + 1000;
  private static final long SPREAD_MS = 300_000;
  private static final int BATCH = 2000;
  private static final int HOMES_KEPT = 200_000;

  private final KafkaAccess kafka;
  private final Clips clips;

  /** Partitions of the drivers whose producers hash keys in their own way. */
  private final Map<String, Integer> homes = new HashMap<>();

  ClipCutter(KafkaAccess kafka, Clips clips) {
    this.kafka = kafka;
    this.clips = clips;
  }

  /** Passes overlap, so resting between them makes each serve more clips. */
  void cutDue() throws InterruptedException {
    long startNs = System.nanoTime();
    boolean behind = false;
    for (int attempt = 0; attempt <= LAST_ATTEMPT; attempt++) {
      List<Clips.Wanted> due = clips.wanted(attempt, System.currentTimeMillis() - TRAIL_MS, BATCH);
      if (!due.isEmpty()) {
        long untilMs =
            attempt == LAST_ATTEMPT
                ? Long.MAX_VALUE
                : due.get(0).heardMs() + Math.max(SPREAD_MS, LOOK_BACK.get(attempt).toMillis());
        List<Cutting> cuttings =
            due.stream().filter(wanted -> wanted.heardMs() <= untilMs).map(Cutting::new).toList();
        behind |= cuttings.size() < due.size() || due.size() == BATCH;
        search(cuttings, attempt);
        settle(cuttings, attempt);
      }
    }
    if (!behind) {
      TimeUnit.NANOSECONDS.sleep(
          Math.min(5 * (System.nanoTime() - startNs), TimeUnit.SECONDS.toNanos(30)));
    }
  }

  private void search(List<Cutting> cuttings, int attempt) {
    try (var reader = new TopicReader(kafka, List.of(Topic.SAMPLES), false)) {
      for (int partition = 0; partition < reader.partitionCount(); partition++) {
        Map<String, List<Cutting>> sought = new HashMap<>();
        for (Cutting cutting : cuttings) {
          String subject = cutting.wanted.subject();
          if (!cutting.sawEnd()
              && (attempt > 0
                  || homes.getOrDefault(subject, reader.usualPartition(subject)) == partition)) {
            sought.computeIfAbsent(subject, unused -> new ArrayList<>()).add(cutting);
          }
        }
        if (!sought.isEmpty()) {
          reader.narrowTo(partition);
          pass(reader, sought, attempt);
        }
      }
    }
  }

  private void pass(TopicReader reader, Map<String, List<Cutting>> sought, int attempt) {
    long untilMs = Long.MAX_VALUE;
    if (attempt == LAST_ATTEMPT) {
      reader.skipToStart();
    } else {
      List<Cutting> all = sought.values().stream().flatMap(List::stream).toList();
      long fromMs = all.stream().mapToLong(Cutting::expectedFromMs).min().orElseThrow();
      reader.rewind(
          Topic.SAMPLES,
          Duration.ofMillis(System.currentTimeMillis() - fromMs).plus(LOOK_BACK.get(attempt)));
      untilMs =
          all.stream().mapToLong(cutting -> cutting.wanted.heardMs()).max().orElseThrow()
              + 2 * TRAIL_MS;
    }
    while (!sought.isEmpty() && !reader.hasCaughtUp()) {
      ConsumerRecords<byte[], byte[]> records = reader.poll();
      if (records.isEmpty()) {
        reader.size();
      } // Throws if the brokers are gone.
      for (ConsumerRecord<byte[], byte[]> record : records) {
        if (record.timestamp() > untilMs) {
          return;
        }
        if (record.value() != null) {
          offer(record, sought, attempt);
        }
      }
    }
  }

  private void offer(
      ConsumerRecord<byte[], byte[]> record, Map<String, List<Cutting>> sought, int attempt) {
    String subject = WireCodec.peekSubject(record.value());
    List<Cutting> own = sought.get(subject);
    if (own == null) {
      return;
    }
    if (attempt > 0 && homes.size() < HOMES_KEPT) {
      homes.put(subject, record.partition());
    }
    SessionSamples.decode(record.value())
        .ifPresent(chunk -> own.forEach(cutting -> cutting.accept(chunk)));
    own.removeIf(Cutting::sawEnd);
    if (own.isEmpty()) {
      sought.remove(subject);
    }
  }

  private void settle(List<Cutting> cuttings, int attempt) {
    Map<Clips.Wanted, Clip> found = new HashMap<>();
    List<Clips.Wanted> missing = new ArrayList<>();
    for (Cutting cutting : cuttings) {
      cutting
          .finish()
          .filter(clip -> cutting.sawStart() || attempt >= CONTENT_FROM_ATTEMPT)
          .ifPresentOrElse(
              clip -> found.put(cutting.wanted, clip), () -> missing.add(cutting.wanted));
    }
    boolean isLast = attempt == LAST_ATTEMPT;
    clips.settle(found, isLast ? List.of() : missing, isLast ? missing : List.of());
  }
}
