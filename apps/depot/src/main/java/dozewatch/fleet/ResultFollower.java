package dozewatch.fleet;

import dozewatch.fleet.FleetView.Link;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.LostHeader;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the view up to date. It starts in the recent past, which is all that a restart needs. */
public final class ResultFollower implements AutoCloseable {
  private static final List<Topic> RESULTS =
      List.of(Topic.STATUS, Topic.ALERTS, Topic.EPISODES, Topic.VIGILANCE, Topic.QUESTIONS);

  /** Those that it cannot do without. */
  public static final List<Topic> TOPICS =
      List.of(Topic.STATUS, Topic.ALERTS, Topic.EPISODES, Topic.VIGILANCE, Topic.SAMPLES);

  private static final Logger LOG = LoggerFactory.getLogger(ResultFollower.class);
  private static final Duration STATUS_HISTORY = Duration.ofMinutes(2);
  public static final Duration HISTORY = Duration.ofMinutes(20);
  private static final long PROBE_EVERY_MS = 2000;
  private static final long LISTEN_MS = 1200;
  private static final long LISTEN_PAUSE_MS = 3000;

  private final KafkaAccess kafka;
  private final FleetView view;

  private final List<Worker> workers;
  private boolean silencesCleared;

  /**
   * @param knowsAcknowledgements whether the view was told which of the recent alarms are dealt
   *     with
   */
  public ResultFollower(KafkaAccess kafka, FleetView view, boolean knowsAcknowledgements) {
    this.kafka = kafka;
    this.view = view;
    silencesCleared = !knowsAcknowledgements;
    workers =
        List.of(
            new Worker(
                "results",
                () -> {
                  try (var reader = new TopicReader(kafka, RESULTS, true)) {
                    follow(reader);
                  }
                },
                error -> {
                  LOG.warn("Lost Kafka; trying again: {}", kafka.reason(error));
                  view.link(Link.UNREACHABLE);
                }),
            new Worker(
                "senders",
                this::listenForSenders,
                error -> LOG.warn("Cannot read samples: {}", kafka.reason(error))));
  }

  /**
   * Without the job, only the samples tell who is on the road. They are many, so this listens
   * briefly, and only in doubt.
   */
  private void listenForSenders() throws InterruptedException {
    if (!view.isInDoubt(System.currentTimeMillis())) {
      return;
    }
    var values = new SampleValues(kafka);
    try (var reader = new TopicReader(kafka, List.of(Topic.SAMPLES), true)) {
      while (view.isInDoubt(System.currentTimeMillis())) {
        reader.skipToEnd();
        Set<String> heard = new HashSet<>();
        for (long untilMs = System.currentTimeMillis() + LISTEN_MS;
            System.currentTimeMillis() < untilMs; ) {
          for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
            values
                .likelyChunk(record, heard::add)
                .ifPresent(chunk -> view.sends(chunk.session(), System.currentTimeMillis()));
          }
        }
        Thread.sleep(LISTEN_PAUSE_MS);
      }
    }
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }

  private void follow(TopicReader reader) {
    RESULTS.forEach(
        topic ->
            reader.rewind(
                topic,
                topic == Topic.STATUS || topic == Topic.VIGILANCE ? STATUS_HISTORY : HISTORY));
    view.link(Link.CATCHING_UP);
    // Only the statuses can tell whether an alert came late, so they go first.
    List<ConsumerRecord<byte[], byte[]>> alerts = new ArrayList<>();
    while (!reader.hasCaughtUp()) {
      for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
        if (record.topic().equals(kafka.topic(Topic.ALERTS))) {
          alerts.add(record);
        } else {
          accept(record, record.timestamp());
        }
      }
    }
    alerts.forEach(record -> accept(record, record.timestamp()));
    if (silencesCleared) {
      view.silenceCleared();
      silencesCleared = false;
    }
    view.link(Link.CONNECTED);
    for (long probedMs = 0; !Thread.currentThread().isInterrupted(); ) {
      // From here on ages go by this machine's clock alone.
      reader.poll().forEach(record -> accept(record, System.currentTimeMillis()));
      if (System.currentTimeMillis() - probedMs > PROBE_EVERY_MS) {
        // A consumer without a broker just returns nothing, so ask one something.
        reader.size();
        reader.widen();
        probedMs = System.currentTimeMillis();
        view.forgetOld(probedMs);
      }
    }
  }

  private void accept(ConsumerRecord<byte[], byte[]> record, long atMs) {
    for (Topic topic : RESULTS) {
      if (record.value() != null && kafka.topic(topic).equals(record.topic())) {
        try {
          view.accept(
              WireCodec.of(topic).decodeAnyFormat(record.value()),
              LostHeader.isIn(record.headers()),
              atMs);
        } catch (MalformedRecordException | ArithmeticException e) {
          LOG.warn(
              "Skipping offset {} of {}-{}", record.offset(), record.topic(), record.partition());
        }
      }
    }
  }
}
