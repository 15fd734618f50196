package dozewatch.notifier;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.fleet.Driver;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.DriverState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reports a live driver who has been unwatched for too long, and again when that ends. A report of
 * mere doubt does not cover a loss of signal that follows it.
 */
final class Unwatched {
  private enum Cause {
    NONE,
    DOUBT,
    LOSS
  }

  /**
   * @param countFromMs since when the cause has been worse than the one reported
   */
  private record Spell(long sinceMs, long countFromMs, Cause reported) {}

  private final Duration limit;
  private Map<SessionKey, Spell> spells = new HashMap<>();

  Unwatched(Duration limit) {
    this.limit = limit;
  }

  List<Post> check(List<Driver.Row> rows, long nowMs) {
    List<Post> posts = new ArrayList<>();
    Map<SessionKey, Spell> before = spells;
    spells = new HashMap<>();
    // A recorder that restarts hands its spell on to its new session.
    Set<SessionKey> shown = rows.stream().map(Driver.Row::key).collect(Collectors.toSet());
    Map<String, Spell> left = new HashMap<>();
    before.forEach(
        (key, spell) -> {
          if (!shown.contains(key)) {
            left.put(key.subject(), spell);
          }
        });
    for (Driver.Row row : rows) {
      Spell spell =
          Optional.ofNullable(before.get(row.key()))
              .or(() -> Optional.ofNullable(left.remove(row.key().subject())))
              .orElse(new Spell(nowMs, nowMs, Cause.NONE));
      Cause cause = causeOf(row);
      if (cause == Cause.NONE) {
        if (spell.reported != Cause.NONE) {
          boolean hasEnded = row.state() == DriverState.ENDED;
          posts.add(post(hasEnded ? "SESSION_ENDED" : "WATCHED_AGAIN", row, spell, nowMs));
        }
      } else if (cause.compareTo(spell.reported) <= 0) {
        spells.put(row.key(), new Spell(spell.sinceMs, nowMs, spell.reported));
      } else if (nowMs - spell.countFromMs >= limit.toMillis()) {
        posts.add(post("UNWATCHED", row, spell, nowMs));
        spells.put(row.key(), new Spell(spell.sinceMs, nowMs, cause));
      } else {
        spells.put(row.key(), spell);
      }
    }
    return posts;
  }

  private static Cause causeOf(Driver.Row row) {
    boolean isLost = row.state() == DriverState.SILENT || row.state() == DriverState.NO_SIGNAL;
    return isLost ? Cause.LOSS : row.unwatched() ? Cause.DOUBT : Cause.NONE;
  }

  private static Post post(String kind, Driver.Row row, Spell spell, long nowMs) {
    SessionKey key = row.key();
    ObjectNode body =
        JsonNodeFactory.instance
            .objectNode()
            .put(
                "id",
                "%016x:%d:%s"
                    .formatted(
                        key.id(),
                        kind.equals("UNWATCHED") ? spell.countFromMs : spell.sinceMs,
                        kind.toLowerCase(Locale.ROOT)))
            .put("subject", key.subject())
            .put("session", key.session())
            .put("kind", kind)
            .put("state", row.staleS() == null ? row.state().name() : DriverState.UNKNOWN.name())
            .put("unwatched_s", (nowMs - spell.sinceMs) / 1000)
            .put("at_utc", Instant.ofEpochMilli(nowMs).toString());
    return new Post(key.subject(), "watch", body, () -> {});
  }
}
