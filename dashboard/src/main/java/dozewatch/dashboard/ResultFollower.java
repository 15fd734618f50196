package dozewatch.dashboard;

import dozewatch.dashboard.FleetView.Link;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the view up to date. It starts in the recent past, which is all that a restart needs. */
final class ResultFollower implements Runnable {
  static final List<Topic> TOPICS =
      List.of(Topic.STATUS, Topic.ALERTS, Topic.EPISODES, Topic.VIGILANCE);

  private static final Logger LOG = LoggerFactory.getLogger(ResultFollower.class);
  private static final Duration STATUS_HISTORY = Duration.ofMinutes(2);
  private static final Duration HISTORY = Duration.ofMinutes(20);
  private static final long PROBE_EVERY_MS = 2000;

  private final KafkaAccess kafka;
  private final FleetView view;

  ResultFollower(KafkaAccess kafka, FleetView view) {
    this.kafka = kafka;
    this.view = view;
  }

  @Override
  public void run() {
    try {
      while (true) {
        try (var reader = new TopicReader(kafka, TOPICS, true)) {
          follow(reader);
        } catch (KafkaException e) {
          LOG.warn("Lost Kafka; trying again: {}", e.getMessage());
          view.link(Link.UNREACHABLE);
        }
        Thread.sleep(1000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(TopicReader reader) {
    TOPICS.forEach(
        topic ->
            reader.rewind(
                topic,
                topic == Topic.ALERTS || topic == Topic.EPISODES ? HISTORY : STATUS_HISTORY));
    view.link(Link.CATCHING_UP);
    while (!reader.hasCaughtUp()) {
      reader.poll().forEach(record -> accept(record, record.timestamp()));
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
    for (Topic topic : TOPICS) {
      if (record.value() != null && kafka.topic(topic).equals(record.topic())) {
        try {
          view.accept(WireCodec.of(topic).decodeAnyFormat(record.value()), atMs);
        } catch (MalformedRecordException | ArithmeticException e) {
          LOG.warn(
              "Skipping offset {} of {}-{}", record.offset(), record.topic(), record.partition());
        }
      }
    }
  }
}
