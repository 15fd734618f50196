package dozewatch.job.operator;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class CheckpointWatchTest {
  @Test
  void onlyTwelveMinutesWithNoCompletedCheckpointFailTheJob() throws Exception {
    try (var harness = new OneInputStreamOperatorTestHarness<>(new CheckpointWatch())) {
      harness.open();
      for (long minute = 0; minute <= 24; minute++) {
        harness.setProcessingTime(minute * 60_000);
        harness.prepareSnapshotPreBarrier(minute);
        if (minute == 11) {
          harness.notifyOfCompletedCheckpoint(minute);
        }
      }
      harness.setProcessingTime(25 * 60_000);

      assertThatThrownBy(() -> harness.prepareSnapshotPreBarrier(25))
          .hasMessageContaining("no checkpoint has completed for 12 minutes");
    }
  }
}
