package dozewatch.dashboard.webhook;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.dashboard.fleet.Driver;
import dozewatch.dashboard.fleet.SessionKey;
import dozewatch.schemas.DriverState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reports a live driver once who has been unwatched for too long, and again when that ends. */
final class Unwatched {
  private record Spell(long sinceMs, boolean isReported) {}

  private final Duration limit;
  private final Map<String, Spell> spells = new HashMap<>();

  Unwatched(Duration limit) {
    this.limit = limit;
  }

  List<Post> check(List<Driver.Row> rows, long nowMs) {
    List<Post> posts = new ArrayList<>();
    Map<String, Spell> before = new HashMap<>(spells);
    spells.clear();
    for (Driver.Row row : rows) {
      Spell spell = before.getOrDefault(row.key().subject(), new Spell(nowMs, false));
      if (row.unwatched()) {
        boolean isDue = !spell.isReported && nowMs - spell.sinceMs >= limit.toMillis();
        if (isDue) {
          posts.add(post("UNWATCHED", row, spell, nowMs));
        }
        spells.put(row.key().subject(), new Spell(spell.sinceMs, spell.isReported || isDue));
      } else if (spell.isReported) {
        posts.add(
            post(
                row.state() == DriverState.ENDED ? "SESSION_ENDED" : "WATCHED_AGAIN",
                row,
                spell,
                nowMs));
      }
    }
    return posts;
  }

  private static Post post(String kind, Driver.Row row, Spell spell, long nowMs) {
    SessionKey key = row.key();
    ObjectNode body =
        JsonNodeFactory.instance
            .objectNode()
            .put(
                "id",
                "%016x:%d:%s".formatted(key.id(), spell.sinceMs, kind.toLowerCase(Locale.ROOT)))
            .put("subject", key.subject())
            .put("session", key.session())
            .put("kind", kind)
            .put("state", row.staleS() == null ? row.state().name() : DriverState.UNKNOWN.name())
            .put("unwatched_s", (nowMs - spell.sinceMs) / 1000)
            .put("at_utc", Instant.ofEpochMilli(nowMs).toString());
    return new Post(key.subject(), "watch", body, () -> {});
  }
}
