package dozewatch.notifier;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Delivers posts: drivers side by side, each in order. For one thread. */
final class PostSender {
  private static final int AT_ONCE = 32;
  private static final long WARN_EVERY_MS = 30_000;

  private record Message(List<Post> posts, CompletableFuture<Webhook.Answer> answer) {}

  private final Webhook webhook;
  private final Consumer<String> warnings;
  private final Map<String, PostQueue> queues = new LinkedHashMap<>();
  private final Map<String, Message> underWay = new HashMap<>();
  private long nextSendMs = Long.MIN_VALUE;
  private long accepted;
  private int waiting;
  private long warnedMs = Long.MIN_VALUE / 2;

  PostSender(Webhook webhook, Consumer<String> warnings) {
    this.webhook = webhook;
    this.warnings = warnings;
  }

  void add(Post post, long nowMs) {
    queues
        .computeIfAbsent(webhook.format.queueOf(post), unused -> new PostQueue())
        .add(post, nowMs);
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
              boolean isDone = sent.getValue().answer.isDone();
              if (isDone) {
                answered(sent.getKey(), sent.getValue(), nowMs);
              }
              return isDone;
            });
    for (Map.Entry<String, PostQueue> queue : queues.entrySet()) {
      if (underWay.size() == (isLimited() ? 1 : AT_ONCE) || nowMs < nextSendMs) {
        return;
      }
      if (queue.getValue().isDue(nowMs) && !underWay.containsKey(queue.getKey())) {
        List<Post> posts = webhook.format.fitting(queue.getValue().upcoming());
        underWay.put(queue.getKey(), new Message(posts, webhook.send(posts)));
      }
    }
  }

  /** A chat service limits the whole webhook, not each driver. */
  private boolean isLimited() {
    return webhook.format.gapMs > 0;
  }

  private void answered(String key, Message message, long nowMs) {
    Webhook.Answer answer = message.answer.join();
    if (isLimited()) {
      nextSendMs =
          nowMs
              + Math.max(
                  webhook.format.gapMs,
                  Math.min(answer.retryAfterMs(), PostQueue.LONGEST_ASKED_WAIT_MS));
    }
    PostQueue queue = Objects.requireNonNull(queues.remove(key));
    for (Post post : message.posts) {
      PostQueue.Fate fate = queue.answered(answer, accepted, nowMs);
      note(fate, post, answer, nowMs);
      if (fate == PostQueue.Fate.WAITS) {
        break;
      }
    }
    // To the back of the queue.
    if (!queue.isEmpty()) {
      queues.put(key, queue);
    }
  }

  private void note(PostQueue.Fate fate, Post post, Webhook.Answer answer, long nowMs) {
    switch (fate) {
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
  }
}
