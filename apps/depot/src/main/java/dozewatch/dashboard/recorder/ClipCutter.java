package dozewatch.dashboard.recorder;

import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Clips;
import dozewatch.detection.Chunk;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;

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

  private static final long TRAIL_MS = Math.round(PendingClip.TRAIL_S * 1000) + 1000;
  private static final long SPREAD_MS = 300_000;
  private static final int BATCH = 2000;
  private static final int HOMES_KEPT = 200_000;

  private final KafkaAccess kafka;
  private final Clips clips;
  private final SampleValues values;

  /** Partitions of the drivers whose producers hash keys in their own way. */
  private final Map<String, Integer> homes = new HashMap<>();

  ClipCutter(KafkaAccess kafka, Clips clips) {
    this.kafka = kafka;
    this.clips = clips;
    values = new SampleValues(kafka);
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
        List<PendingClip> pendingClips =
            due.stream()
                .filter(wanted -> wanted.heardMs() <= untilMs)
                .map(PendingClip::new)
                .toList();
        behind |= pendingClips.size() < due.size() || due.size() == BATCH;
        search(pendingClips, attempt);
        settle(pendingClips, attempt);
      }
    }
    if (!behind) {
      TimeUnit.NANOSECONDS.sleep(
          Math.min(5 * (System.nanoTime() - startNs), TimeUnit.SECONDS.toNanos(30)));
    }
  }

  private void search(List<PendingClip> pendingClips, int attempt) {
    try (var reader = new TopicReader(kafka, List.of(Topic.SAMPLES), false)) {
      for (int partition = 0; partition < reader.partitionCount(); partition++) {
        Map<String, List<PendingClip>> sought = new HashMap<>();
        for (PendingClip pending : pendingClips) {
          String subject = pending.wanted.key().subject();
          if (!pending.sawEnd()
              && (attempt > 0
                  || homes.getOrDefault(subject, reader.usualPartition(subject)) == partition)) {
            sought.computeIfAbsent(subject, unused -> new ArrayList<>()).add(pending);
          }
        }
        if (!sought.isEmpty()) {
          reader.narrowTo(partition);
          pass(reader, sought, attempt);
        }
      }
    }
  }

  private void pass(TopicReader reader, Map<String, List<PendingClip>> sought, int attempt) {
    long untilMs = Long.MAX_VALUE;
    if (attempt == LAST_ATTEMPT) {
      reader.skipToStart();
    } else {
      List<PendingClip> all = sought.values().stream().flatMap(List::stream).toList();
      long fromMs = all.stream().mapToLong(PendingClip::expectedFromMs).min().orElseThrow();
      reader.rewind(
          Topic.SAMPLES,
          Duration.ofMillis(System.currentTimeMillis() - fromMs).plus(LOOK_BACK.get(attempt)));
      untilMs =
          all.stream().mapToLong(pending -> pending.wanted.heardMs()).max().orElseThrow()
              + 2 * TRAIL_MS;
    }
    while (!sought.isEmpty() && !reader.hasCaughtUp()) {
      for (ConsumerRecord<byte[], byte[]> record : reader.pollOrFail()) {
        if (record.timestamp() > untilMs) {
          return;
        }
        values
            .likelyChunk(record, sought::containsKey)
            .ifPresent(chunk -> offer(chunk, record, sought, attempt));
      }
    }
  }

  private void offer(
      Chunk chunk,
      ConsumerRecord<?, ?> record,
      Map<String, List<PendingClip>> sought,
      int attempt) {
    String subject = chunk.session().subject();
    List<PendingClip> own = sought.get(subject);
    if (own == null) {
      return;
    }
    if (attempt > 0 && homes.size() < HOMES_KEPT) {
      homes.put(subject, record.partition());
    }
    own.forEach(pending -> pending.accept(chunk, record.timestamp()));
    own.removeIf(PendingClip::sawEnd);
    if (own.isEmpty()) {
      sought.remove(subject);
    }
  }

  private void settle(List<PendingClip> pendingClips, int attempt) {
    Map<Clips.Wanted, Clip> found = new HashMap<>();
    List<Clips.Wanted> missing = new ArrayList<>();
    for (PendingClip pending : pendingClips) {
      pending
          .finish()
          .filter(clip -> pending.sawStart() || attempt >= CONTENT_FROM_ATTEMPT)
          .ifPresentOrElse(
              clip -> found.put(pending.wanted, clip), () -> missing.add(pending.wanted));
    }
    boolean isLast = attempt == LAST_ATTEMPT;
    clips.settle(found, isLast ? List.of() : missing, isLast ? missing : List.of());
  }
}
