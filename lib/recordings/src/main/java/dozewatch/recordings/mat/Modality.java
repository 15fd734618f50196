package dozewatch.recordings.mat;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.EyeElectrodes;
import java.util.List;
import java.util.Locale;

/** Whether a name speaks of the eyes or of the brain. */
enum Modality {
  EOG,
  EEG,
  NEITHER;

  static Modality of(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (lower.contains("eog") || namesOwnVeog(List.of(name))) {
      return lower.contains("eeg") ? NEITHER : EOG;
    }
    return lower.contains("eeg") || isRole(name) ? EEG : NEITHER;
  }

  static boolean isRole(String name) {
    return namesVeog(List.of(name)) || namesEeg(List.of(name));
  }

  static boolean namesEeg(List<String> names) {
    return ChannelRole.EEG.isAmong(names);
  }

  /** Also where the forehead stands in for it. */
  static boolean namesVeog(List<String> names) {
    return ChannelRole.VEOG.isAmong(names) || EyeElectrodes.upperAndLower(names).length > 0;
  }

  static boolean namesOwnVeog(List<String> names) {
    return names.stream().anyMatch(name -> !ChannelRole.VEOG.isFallback(name))
        || EyeElectrodes.upperAndLower(names).length > 0;
  }
}
