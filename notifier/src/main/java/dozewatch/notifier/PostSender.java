package dozewatch.notifier;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Delivers posts: drivers side by side, each in order. For one thread. */
final class PostSender {
  private static final int AT_ONCE = 32;
  private static final long WARN_EVERY_MS = 30_000;

  private final Webhook webhook;
  private final Consumer<String> warnings;
  private final Map<String, DriverQueue> queues = new LinkedHashMap<>();
  private final Map<String, CompletableFuture<Webhook.Answer>> underWay = new HashMap<>();
  private long nextSendMs = Long.MIN_VALUE;
  private long accepted;
  private int waiting;
  private long warnedMs = Long.MIN_VALUE / 2;

  PostSender(Webhook webhook, Consumer<String> warnings) {
    this.webhook = webhook;
    this.warnings = warnings;
  }

  void add(Post post, long nowMs) {
    queues.computeIfAbsent(post.subject(), unused -> new DriverQueue()).add(post, nowMs);
    waiting++;
  }

  int waiting() {
    return waiting;
  }

  boolean isSending() {
    return !underWay.isEmpty();
  }

  /** Takes the answers that have come, and sends what is due. */
  void step(long nowMs) {
    underWay
        .entrySet()
        .removeIf(
            sent -> {
              boolean isDone = sent.getValue().isDone();
              if (isDone) {
                answered(sent.getKey(), sent.getValue().join(), nowMs);
              }
              return isDone;
            });
    for (Map.Entry<String, DriverQueue> queue : queues.entrySet()) {
      if (underWay.size() == (isLimited() ? 1 : AT_ONCE) || nowMs < nextSendMs) {
        return;
      }
      if (queue.getValue().isDue(nowMs) && !underWay.containsKey(queue.getKey())) {
        underWay.put(queue.getKey(), webhook.send(queue.getValue().next()));
      }
    }
  }

  /** A chat service limits the whole webhook, not each driver. */
  private boolean isLimited() {
    return webhook.format.gapMs > 0;
  }

  private void answered(String subject, Webhook.Answer answer, long nowMs) {
    if (isLimited()) {
      nextSendMs =
          nowMs
              + Math.max(
                  webhook.format.gapMs,
                  Math.min(answer.retryAfterMs(), DriverQueue.LONGEST_ASKED_WAIT_MS));
    }
    DriverQueue queue = Objects.requireNonNull(queues.remove(subject));
    Post post = queue.next();
    switch (queue.answered(answer, accepted, nowMs)) {
      case ACCEPTED -> {
        accepted++;
        waiting--;
      }
      case REFUSED -> {
        waiting--;
        warnings.accept(
            "%s refused this (%s), so it is given up: %s"
                .formatted(webhook, answer.reason(), post.body()));
      }
      case WAITS, SET_ASIDE -> {
        if (nowMs - warnedMs > WARN_EVERY_MS) {
          warnedMs = nowMs;
          warnings.accept(
              "%s: %s. %d waiting; trying again.".formatted(webhook, answer.reason(), waiting));
        }
      }
    }
    // To the back of the queue.
    if (!queue.isEmpty()) {
      queues.put(subject, queue);
    }
  }
}
