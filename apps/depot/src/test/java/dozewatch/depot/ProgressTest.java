package dozewatch.depot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private long seconds;
  private final Progress progress = new Progress(() -> TimeUnit.SECONDS.toNanos(seconds));

  @Test
  void aJobThatIsNotRunningIsSaidAtOnceAndForgivenWhenItRuns() {
    assertThat(progress.trouble()).isPresent();
    progress.observe(true, 0);
    assertThat(progress.trouble()).isEmpty();

    progress.observe(false, 0);
    assertThat(progress.trouble()).isPresent();
    seconds = 100;
    progress.observe(true, 1);
    seconds = 105;

    assertThat(progress.trouble()).isEmpty();
    assertThat(progress.isHopeless()).isFalse();
  }

  @Test
  void aJobThatRunsAndGetsNowhereIsSaidAndThenGivenUp() {
    progress.observe(true, 7);
    for (; seconds <= 120; seconds++) {
      progress.observe(true, 7);
      assertThat(progress.trouble().isPresent()).isEqualTo(seconds > 10);
      assertThat(progress.isHopeless()).isFalse();
    }

    assertThat(progress.isHopeless()).isTrue();
  }

  @Test
  void thePageIsToldEvenIfTheWatchItselfHangs() {
    progress.observe(true, 1);
    seconds = 11;

    assertThat(progress.trouble()).isPresent();
  }
}
