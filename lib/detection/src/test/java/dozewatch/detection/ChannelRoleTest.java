package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelRoleTest {
  @ParameterizedTest
  @ValueSource(strings = {"O2", "o2", "EEG O2-Ref", "O2..", "O2-A1A2", "O2 (uV)", "EEG_O2"})
  void decorationDoesNotHideO2(String label) {
    assertThat(ChannelRole.EEG.candidates(List.of("O1", "SpO2", "PO2", label))).containsExactly(3);
    assertThat(ChannelRole.EEG.isFallback(label)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"VEOG", "vEOG", "V-EOG", "EOG V", "EOG vertical", "EOG VEOG", "EOGv"})
  void spellingsOfVeog(String label) {
    assertThat(ChannelRole.VEOG.candidates(List.of("Fp1", "HEOG", label))).containsExactly(2);
  }

  @Test
  void fallsBackInOrderAndNeverToAHorizontalOrUnspecifiedEog() {
    assertThat(ChannelRole.VEOG.candidates(List.of("Fpz.", "Fp2.", "EOG"))).containsExactly(1);
    assertThat(ChannelRole.VEOG.candidates(List.of("EOG horizontal", "EOG"))).isEmpty();
    assertThat(ChannelRole.EEG.candidates(List.of("Oz", "O1"))).containsExactly(1);
    assertThat(ChannelRole.EEG.isFallback("O1")).isTrue();
  }
}
