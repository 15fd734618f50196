package dozewatch.notifier;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.fleet.Driver;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.DriverState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnwatchedTest {
  private final Unwatched watch = new Unwatched(Duration.ofSeconds(5));
  private final List<Post> posts = new ArrayList<>();
  private long nowMs;

  private static Driver.Row row(String session, DriverState state, Long staleS) {
    return new Driver.Row(
        new SessionKey("anna", session, 0),
        false,
        state,
        false,
        null,
        staleS,
        List.of(),
        0,
        0,
        0,
        0,
        List.of(),
        false,
        false,
        false,
        null);
  }

  private void forTenSeconds(Driver.Row... rows) {
    for (int second = 0; second < 10; second++) {
      posts.addAll(watch.check(List.of(rows), nowMs += 1000));
    }
  }

  private List<String> posted(String field) {
    return posts.stream().map(post -> post.body().path(field).asText()).toList();
  }

  @Test
  void oldNewsDoesNotUseUpThePostOfARealLoss() {
    forTenSeconds(row("s", DriverState.AWAKE, 6L));
    forTenSeconds(row("s", DriverState.SILENT, null));
    forTenSeconds(row("s", DriverState.NO_SIGNAL, null));
    forTenSeconds(row("restarted", DriverState.AWAKE, null));

    assertThat(posted("kind")).containsExactly("UNWATCHED", "UNWATCHED", "WATCHED_AGAIN");
    assertThat(posted("state")).containsExactly("UNKNOWN", "SILENT", "AWAKE");
    assertThat(posted("id")).doesNotHaveDuplicates();
  }

  @Test
  void oneVehicleDoesNotVouchForAnotherOfTheSameName() {
    forTenSeconds(row("lorry7", DriverState.SILENT, null), row("lorry8", DriverState.AWAKE, null));

    assertThat(posted("session")).containsExactly("lorry7");
  }
}
