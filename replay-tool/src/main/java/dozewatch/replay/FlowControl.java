package dozewatch.replay;

import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.Permissions;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Holds a fast replay to the job's pace, which the status topic shows. */
final class FlowControl implements AutoCloseable {
  /** With no status of any driver for this long, no job runs. A restart takes less. */
  private static final long JOB_GONE_MS = 30_000;

  /** What an idle job gets to answer at all. */
  private static final long FIRST_ANSWER_MS = 5000;

  /** A job that reports other drivers but not ours for this long refuses our chunks. */
  private static final long IGNORED_MS = 120_000;

  private static final long LISTEN_EVERY_MS = 20;

  private final SendWindow window = new SendWindow();
  private final long startMs = System.currentTimeMillis();
  private final Set<String> subjects = new HashSet<>();
  private final TopicReader statuses;
  private final Consumer<String> notices;
  private long listenedMs;
  private long jobHeardMs;
  private long answeredMs = startMs;
  private boolean told;

  private FlowControl(TopicReader statuses, boolean jobRuns, Consumer<String> notices) {
    this.statuses = statuses;
    this.notices = notices;
    jobHeardMs = jobRuns ? startMs : 0;
  }

  /** Empty where no job has ever run, or where we may not listen to it. */
  static Optional<FlowControl> open(KafkaAccess kafka, Consumer<String> notices)
      throws InterruptedException {
    try {
      kafka.check(Permissions.toRead(List.of(Topic.STATUS)));
    } catch (BadInputException refused) {
      notices.accept(
          refused.getMessage()
              + " This replay cannot keep to the job's pace, and may delay live alerts.");
      return Optional.empty();
    }
    var statuses = new TopicReader(kafka, List.of(Topic.STATUS), true);
    if (!statuses.hasPartitions()) {
      statuses.close();
      return Optional.empty();
    }
    return Optional.of(
        new FlowControl(
            statuses, statuses.hasRecordsWithin(Duration.ofMillis(JOB_GONE_MS)), notices));
  }

  /** Returns when the chunk may go. */
  void admit(Chunk chunk) {
    if (System.currentTimeMillis() - listenedMs >= LISTEN_EVERY_MS) {
      listen(Duration.ZERO);
    }
    long blockedMs = System.currentTimeMillis();
    while (!window.isOpen(System.currentTimeMillis())) {
      listen(Duration.ofMillis(LISTEN_EVERY_MS));
      if (listenedMs - jobHeardMs > JOB_GONE_MS && listenedMs - startMs > FIRST_ANSWER_MS) {
        giveUp(
            "no job answers, so the topic is filled at full speed. A job that starts later reads"
                + " this before newer live samples.");
      } else if (listenedMs - Math.max(answeredMs, blockedMs) > IGNORED_MS) {
        giveUp(
            "the job does not report some of these sessions. See `dozewatch tail dead-letters`.");
      }
    }
    subjects.add(chunk.session().subject());
    window.sent(chunk);
  }

  private void giveUp(String why) {
    window.writeOff();
    if (!told) {
      told = true;
      notices.accept(why);
    }
  }

  private void listen(Duration patience) {
    ConsumerRecords<byte[], byte[]> records = statuses.poll(patience);
    listenedMs = System.currentTimeMillis();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      jobHeardMs = listenedMs;
      if (isOurs(record)) {
        answeredMs = listenedMs;
      }
    }
  }

  private boolean isOurs(ConsumerRecord<byte[], byte[]> record) {
    try {
      return record.key() != null
          && record.value() != null
          && subjects.contains(new String(record.key(), StandardCharsets.UTF_8))
          && window.reported(WireCodec.STATUS.decodeAnyFormat(record.value()));
    } catch (MalformedRecordException e) {
      return false;
    }
  }

  @Override
  public void close() {
    statuses.close();
  }
}
