package dozewatch.kafka;

import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The faults that a status shows, in words for the user. */
public final class SignalFaults {
  private SignalFaults() {}

  /** By kind, so that each can be told once. */
  public static Map<String, String> of(StatusRecord status) {
    Map<String, String> faults = new LinkedHashMap<>();
    if (status.getVeogInverted()) {
      faults.put(
          "inverted", "the VEOG looks inverted: blinks point down. Add or drop --invert-veog.");
    }
    if (status.getUnitSuspect()) {
      faults.put(
          "unit",
          "the amplitudes are implausible for microvolts. Pass --unit, or --veog-unit if the two"
              + " channels differ, and check the amplifier's gain.");
    }
    quality(faults, "VEOG", status.getVeogQuality(), status.getAt());
    quality(faults, "EEG", status.getEegQuality(), status.getAt());
    return faults;
  }

  private static void quality(
      Map<String, String> faults, String channel, SignalQuality quality, double atS) {
    if (quality == SignalQuality.UNKNOWN) {
      faults.put(
          "bridged",
          ("the VEOG and the EEG are the same signal, first at %.0f s. Look for sweat or gel"
                  + " between the electrodes, and check the wiring. No doze starts or clears while"
                  + " they are.")
              .formatted(atS));
    } else if (quality != SignalQuality.GOOD) {
      faults.put(
          channel + quality,
          "the %s is %s, first at %.0f s. No doze starts or clears while it is."
              .formatted(channel, quality.name().toLowerCase(Locale.ROOT), atS));
    }
  }
}
