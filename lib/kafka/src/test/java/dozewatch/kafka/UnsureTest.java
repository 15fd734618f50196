package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.episode.Status;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class UnsureTest {
  private static StatusRecord unknown(double atS) {
    return Examples.status(atS, Status.State.UNKNOWN);
  }

  @Test
  void itCountsAsWatchedForTwoMinutesFromItsFirstStatus() {
    Unsure unsure = Unsure.NOT.next(unknown(0)).next(unknown(100));

    assertThat(unsure.isWatchedAt(119, "UNKNOWN")).isTrue();
    assertThat(unsure.isWatchedAt(120, "UNKNOWN")).isFalse();
  }

  @Test
  void aSureStatusStartsTheTimeAgain() {
    Unsure unsure =
        Unsure.NOT
            .next(unknown(0))
            .next(Examples.status(99, Status.State.AWAKE))
            .next(unknown(100));

    assertThat(unsure.isWatchedAt(219)).isTrue();
  }

  @Test
  void anyFaultOfTheSignalEndsItAtOnce() {
    List<Consumer<StatusRecord>> faults =
        List.of(
            it -> it.setVeogQuality(SignalQuality.NOISY),
            it -> it.setEegQuality(SignalQuality.UNKNOWN),
            it -> it.setVeogInverted(true),
            it -> it.setUnitSuspect(true));
    for (Consumer<StatusRecord> fault : faults) {
      StatusRecord status = unknown(1);
      fault.accept(status);

      assertThat(Unsure.NOT.next(unknown(0)).next(status).isWatchedAt(1)).isFalse();
    }
  }

  @Test
  void otherwiseOnlyAVerdictOnTheEyesCountsAsWatched() {
    assertThat(DriverState.values())
        .filteredOn(state -> Unsure.NOT.isWatchedAt(1, state.name()))
        .containsExactly(DriverState.AWAKE, DriverState.DOZING, DriverState.ASLEEP);
  }
}
