package dozewatch.job.connector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ReadClockTest {
  private static final TopicPartition PARTITION = new TopicPartition("samples", 0);

  private final ReadClock clock = new ReadClock(0);

  private void answer(long fromMs, long toMs, long end, int partitions) {
    for (long nowMs = fromMs; nowMs <= toMs; nowMs += 250) {
      clock.observe(nowMs, nowMs, Map.of(PARTITION, end), partitions);
    }
  }

  @Test
  void itFollowsWhatHasBeenReadAndNotTheTime() {
    answer(0, 5000, 10, 1);
    answer(5250, 9000, 20, 1);

    assertThat(clock.advance(partition -> 9)).isEmpty();
    assertThat(clock.advance(partition -> 19)).hasValue(5000);
    assertThat(clock.advance(partition -> 20)).hasValue(9000);
  }

  @Test
  void afterAnOutageProducersGetAsLongAgainUpToALimit() {
    answer(60_000, 73_750, 0, 1);
    assertThat(clock.advance(partition -> 0)).isEmpty();

    answer(74_000, 74_000, 0, 1);
    assertThat(clock.advance(partition -> 0)).hasValue(74_000);
  }

  @Test
  void itWaitsForNewPartitionsToBeHandedOut() {
    answer(0, 5000, 0, 1);
    answer(5250, 15_000, 0, 2);

    assertThat(clock.advance(partition -> 0)).hasValue(5000);
  }
}
