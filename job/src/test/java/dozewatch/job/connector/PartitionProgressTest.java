package dozewatch.job.connector;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PartitionProgressTest {
  private final PartitionProgress progress = new PartitionProgress(1000);

  @Test
  void provesOnlyWhatCheckpointsHaveCovered() {
    progress.observe(2000, 10, 5);
    progress.observe(3000, 20, 5);
    assertThat(progress.provenMs(1500)).isZero();

    progress.observe(9000, 30, 20);
    assertThat(progress.provenMs(1500)).isEqualTo(1500);
    assertThat(progress.lagMs(9000)).isEqualTo(6000);
  }

  @Test
  void oneSlowAnswerPostponesSilenceOnlyBriefly() {
    progress.wasUnreachable(2500, 5000);
    progress.observe(12_000, 10, 10);

    assertThat(progress.provenMs(1500)).isEqualTo(4500);
  }

  @Test
  void timeBeforeARestartOrDuringAnOutageProvesNothing() {
    progress.observe(2000, 10, 10);
    assertThat(progress.provenMs(-60_000)).isEqualTo(1000);

    progress.wasUnreachable(25_000, 30_000);
    progress.observe(31_000, 10, 10);
    assertThat(progress.provenMs(1500)).isZero();
    progress.observe(32_000 + PartitionProgress.MAX_GRACE_MS, 10, 10);
    assertThat(progress.provenMs(1500)).isEqualTo(2000);
  }
}
