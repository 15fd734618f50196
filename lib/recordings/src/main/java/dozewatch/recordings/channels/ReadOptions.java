package dozewatch.recordings.channels;

import dozewatch.detection.ChannelRole;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the user says about a file. Each wins over what the file says.
 *
 * @param veog a name, a 1-based number, or {@code A-B}; likewise {@code eeg}
 * @param unitUv microvolts per stored unit
 * @param veogUnitUv the same for the VEOG alone
 */
public record ReadOptions(
    Optional<String> veog,
    Optional<String> eeg,
    OptionalDouble rateHz,
    OptionalDouble unitUv,
    OptionalDouble veogUnitUv,
    boolean invertVeog,
    Optional<String> variable) {
  public static final ReadOptions NONE =
      new ReadOptions(
          Optional.empty(),
          Optional.empty(),
          OptionalDouble.empty(),
          OptionalDouble.empty(),
          OptionalDouble.empty(),
          false,
          Optional.empty());

  /** For a file whose two channels are known by their usual names. */
  public ReadOptions orUsualNames() {
    return new ReadOptions(
        veog.or(() -> Optional.of(ChannelRole.VEOG.label())),
        eeg.or(() -> Optional.of(ChannelRole.EEG.label())),
        rateHz,
        unitUv,
        veogUnitUv,
        invertVeog,
        variable);
  }

  /** The microvolts per stored unit that the user gave for a role, if any. */
  public OptionalDouble unitUvOf(ChannelRole role) {
    return role == ChannelRole.VEOG && veogUnitUv.isPresent() ? veogUnitUv : unitUv;
  }
}
