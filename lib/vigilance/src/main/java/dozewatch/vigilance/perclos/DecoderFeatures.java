package dozewatch.vigilance.perclos;

import dozewatch.vigilance.baseline.Baseline;
import dozewatch.vigilance.features.BandStatistics;
import dozewatch.vigilance.features.RaisedShares;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The paper's features, and after them those that only a baseline makes possible. */
final class DecoderFeatures {
  private DecoderFeatures() {}

  static List<String> names(InputSpec inputSpec) {
    List<String> names = new ArrayList<>(BandStatistics.names(inputSpec.channels()));
    if (inputSpec.baselineS() > 0) {
      names.addAll(RaisedShares.names(inputSpec.channels()));
    }
    return names;
  }

  static double[] of(Window window, InputSpec inputSpec) {
    double[] shares =
        inputSpec.baselineS() > 0
            ? RaisedShares.of(window, Baseline.LEVEL_UV * Baseline.LEVEL_UV)
            : new double[0];
    return DoubleStream.concat(Arrays.stream(BandStatistics.of(window)), Arrays.stream(shares))
        .toArray();
  }
}
