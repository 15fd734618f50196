package dozewatch.notifier;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** Posts that are sent in order: one driver's, or all that share a card. */
final class PostQueue {
  private static final long FIRST_WAIT_MS = 500;
  private static final long LONGEST_WAIT_MS = 30_000;
  static final long LONGEST_ASKED_WAIT_MS = 300_000;

  /** After this long, HTTP 500 may be about the post and not the server. */
  private static final long PATIENCE_WITH_500_MS = 120_000;

  enum Fate {
    ACCEPTED,
    /** The endpoint is down or busy. Later posts wait. */
    WAITS,
    /**
     * The fault may lie with this post or with the address. It is tried again, and later posts go
     * ahead.
     */
    SET_ASIDE,
    REFUSED
  }

  private static final class Entry {
    final Post post;
    long failedSinceMs = Long.MAX_VALUE;

    /** How many posts the endpoint had accepted when this was set aside. */
    long acceptedThen = Long.MAX_VALUE;

    Entry(Post post) {
      this.post = post;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private int next;
  private int failures;
  private long dueMs = Long.MIN_VALUE;
  private boolean isBlocked;

  void add(Post post, long nowMs) {
    entries.add(new Entry(post));
    dueMs = isBlocked ? dueMs : Math.min(dueMs, nowMs + FIRST_WAIT_MS);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  boolean isDue(long nowMs) {
    return nowMs >= dueMs;
  }

  Stream<Post> upcoming() {
    return entries.stream().skip(next).map(entry -> entry.post);
  }

  /**
   * Settles the first of {@link #upcoming}.
   *
   * @param accepted how many posts the endpoint has accepted, of any driver
   */
  Fate answered(Webhook.Answer answer, long accepted, long nowMs) {
    Entry entry = entries.get(next);
    entry.failedSinceMs = Math.min(entry.failedSinceMs, nowMs);
    Fate fate = fate(answer.status(), nowMs - entry.failedSinceMs);
    if (fate == Fate.SET_ASIDE && accepted > entry.acceptedThen) {
      fate = Fate.REFUSED;
    }
    switch (fate) {
      case ACCEPTED, REFUSED -> {
        entries.remove(next).post.done().run();
        failures = 0;
      }
      case SET_ASIDE -> {
        entry.acceptedThen = accepted;
        next++;
      }
      case WAITS -> {}
    }
    isBlocked = fate == Fate.WAITS;
    if (isBlocked || next == entries.size()) {
      next = 0;
      long waitMs = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS << Math.min(failures++, 10));
      // Spread, so that a fleet's retries do not come all at once.
      dueMs =
          nowMs
              + Math.max(
                  Math.min(answer.retryAfterMs(), LONGEST_ASKED_WAIT_MS),
                  ThreadLocalRandom.current().nextLong(waitMs / 2, waitMs));
    }
    return fate;
  }

  private static Fate fate(int status, long failingMs) {
    return switch (status) {
      case 408, 421, 423, 425, 429 -> Fate.WAITS;
      case 401, 403, 404, 405, 407, 410 -> Fate.SET_ASIDE;
      case 500 -> failingMs > PATIENCE_WITH_500_MS ? Fate.SET_ASIDE : Fate.WAITS;
      default ->
          switch (status / 100) {
            case 2 -> Fate.ACCEPTED;
            case 3 -> Fate.SET_ASIDE;
            case 4 -> Fate.REFUSED;
            default -> Fate.WAITS;
          };
    };
  }
}
