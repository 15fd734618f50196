package dozewatch.vigilance.estimator;

import dozewatch.vigilance.features.MlpFeatures;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.nio.FloatBuffer;
import java.util.Arrays;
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
    FloatBuffer flat = FloatBuffer.allocate(channels.length * channels[0].length);
    Arrays.stream(channels).forEach(flat::put);
    return flat.array();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
