package dozewatch.notifier;

import dozewatch.detection.Recent;
import dozewatch.fleet.FleetView;
import dozewatch.fleet.ResultFollower;
import dozewatch.fleet.Worker;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.PlainJson;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Posts the live alerts to a webhook. */
public final class Notifier implements AutoCloseable {
  /** Beyond this, alerts wait in Kafka. */
  private static final int MAX_WAITING = 10_000;

  private static final int IDS_KEPT = 100_000;
  private static final long CHORES_EVERY_MS = 500;
  private static final long PROBE_EVERY_MS = 10_000;

  /**
   * @param firstLookBack for a group with no position yet; empty for all that the topic holds
   */
  public record Settings(
      Webhook webhook,
      String group,
      Set<AlertKind> kinds,
      Optional<Duration> firstLookBack,
      Optional<Duration> unwatchedAfter) {}

  private final KafkaAccess kafka;
  private final Set<AlertKind> kinds;
  private final Consumer<String> warnings;
  private final PostSender sender;
  private final TopicReader reader;
  private final OffsetTracker offsets;
  private final Set<String> seen = Recent.set(IDS_KEPT);
  private final FleetView view = new FleetView();
  private final Optional<Unwatched> unwatched;
  private final Optional<ResultFollower> follower;
  private final Worker worker;
  private volatile boolean closed;
  private long probedMs;

  public Notifier(KafkaAccess kafka, Settings settings, Consumer<String> warnings)
      throws InterruptedException {
    this.kafka = kafka;
    this.warnings = warnings;
    kinds = settings.kinds;
    sender = new PostSender(settings.webhook, warnings);
    long startNs = System.nanoTime();
    reader = new TopicReader(kafka, List.of(Topic.ALERTS), false);
    offsets = new OffsetTracker(kafka, settings.group);
    try {
      offsets.open(
          reader, settings.firstLookBack.map(span -> span.plusNanos(System.nanoTime() - startNs)));
    } catch (RuntimeException e) {
      offsets.close();
      reader.close();
      throw e;
    }
    unwatched = settings.unwatchedAfter.map(Unwatched::new);
    follower =
        unwatched.map(
            unused -> new ResultFollower(kafka.without(List.of(Topic.QUESTIONS)), view, false));
    worker =
        new Worker(
            "notify",
            this::work,
            error ->
                warnings.accept("cannot read alerts, and keeps trying: " + kafka.reason(error)));
  }

  private void work() throws InterruptedException {
    for (long choresMs = 0; !closed; ) {
      long nowMs = System.currentTimeMillis();
      sender.step(nowMs);
      var patience = Duration.ofMillis(sender.isSending() ? 2 : 50);
      if (sender.waiting() < MAX_WAITING) {
        reader.poll(patience).forEach(record -> accept(record, nowMs));
      } else {
        Thread.sleep(patience.toMillis());
      }
      if (Math.abs(nowMs - choresMs) > CHORES_EVERY_MS) {
        choresMs = nowMs;
        chores(nowMs);
      }
    }
  }

  private void chores(long nowMs) {
    offsets.save(nowMs);
    unwatched.ifPresent(
        watch ->
            view.liveRows(nowMs)
                .ifPresent(
                    rows -> watch.check(rows, nowMs).forEach(post -> sender.add(post, nowMs))));
    if (Math.abs(nowMs - probedMs) > PROBE_EVERY_MS) {
      probedMs = nowMs;
      // A consumer without a broker just returns nothing, so ask one something.
      reader.size();
      reader.widen();
    }
  }

  private void accept(ConsumerRecord<byte[], byte[]> record, long nowMs) {
    try {
      AlertRecord alert =
          WireCodec.ALERTS.decodeAnyFormat(Objects.requireNonNullElse(record.value(), new byte[0]));
      if (!alert.getReplay()
          && kinds.contains(alert.getKind())
          && seen.add(alert.getId() + alert.getSessionStart())) {
        sender.add(
            new Post(alert.getSubject(), "alert", PlainJson.of(alert), offsets.hold(record)),
            nowMs);
      }
    } catch (MalformedRecordException e) {
      warnings.accept(
          "offset %d of %s-%d is skipped: %s"
              .formatted(
                  record.offset(), kafka.topic(Topic.ALERTS), record.partition(), e.getMessage()));
    }
    offsets.passed(record);
  }

  @Override
  public void close() {
    closed = true;
    worker.close();
    follower.ifPresent(ResultFollower::close);
    offsets.close();
    reader.close();
  }
}
