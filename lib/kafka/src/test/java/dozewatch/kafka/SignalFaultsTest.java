package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.episode.Status;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SignalFaultsTest {
  private static Map<String, String> faults(double atS, SignalQuality veog, SignalQuality eeg) {
    StatusRecord status = Examples.status(atS, Status.State.AWAKE);
    status.setVeogQuality(veog);
    status.setEegQuality(eeg);
    return SignalFaults.of(status);
  }

  @Property
  void onlyAGoodSignalHasNoneAndAFaultKeepsItsKind(
      @ForAll SignalQuality veog, @ForAll SignalQuality eeg) {
    assertThat(faults(1, veog, eeg).isEmpty())
        .isEqualTo(veog == SignalQuality.GOOD && eeg == SignalQuality.GOOD);
    assertThat(faults(1, veog, eeg).keySet()).isEqualTo(faults(99, veog, eeg).keySet());
  }

  @Test
  void eachChannelsFaultIsToldButABridgeOnlyOnce() {
    assertThat(faults(12, SignalQuality.FLAT, SignalQuality.FLAT).values())
        .satisfiesExactly(
            veog -> assertThat(veog).startsWith("the VEOG is flat, first at 12 s."),
            eeg -> assertThat(eeg).startsWith("the EEG is flat, first at 12 s."));
    assertThat(faults(12, SignalQuality.UNKNOWN, SignalQuality.UNKNOWN).values())
        .singleElement()
        .asString()
        .contains("the same signal");
  }

  @Test
  void aFaultOfTheSetUpNamesTheFlagThatMendsIt() {
    StatusRecord status = Examples.status(1, Status.State.AWAKE);
    status.setVeogInverted(true);
    status.setUnitSuspect(true);

    assertThat(SignalFaults.of(status).values())
        .satisfiesExactly(
            sign -> assertThat(sign).contains("--invert-veog"),
            unit -> assertThat(unit).contains("--unit"));
  }
}
