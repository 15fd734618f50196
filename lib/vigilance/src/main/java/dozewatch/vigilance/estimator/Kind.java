package dozewatch.vigilance.estimator;

import dozewatch.vigilance.features.MlpFeatures;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.util.List;
import java.util.Locale;

/** The estimators that a model folder can hold. */
public enum Kind {
  PERCLOS,
  MLP,
  CAGNN,
  DSTCLN,
  CLSA;

  public InputSpec inputSpec(List<String> channels, double windowS, double hopS, double baselineS) {
    List<String> optional = this == MLP ? List.of("ECG") : List.of();
    return new InputSpec(channels, optional, windowS, hopS, baselineS);
  }

  /**
   * What this kind's network takes: features for the MLP, otherwise the channels one after another.
   */
  public float[] networkInput(Window window) {
    float[][] channels = window.channels();
    if (this == MLP) {
      return MlpFeatures.of(window);
    }
    int length = channels[0].length;
    float[] flat = new float[channels.length * length];
    for (int i = 0; i < channels.length; i++) {
      System.arraycopy(channels[i], 0, flat, i * length, length);
    }
    return flat;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
