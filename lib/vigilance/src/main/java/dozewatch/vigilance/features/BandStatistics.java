package dozewatch.vigilance.features;

import dozewatch.detection.signal.Resampler;
import dozewatch.vigilance.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import uk.me.berndporr.iirj.Butterworth;

/** The PERCLOS decoder's features, per channel and band. Log power is Hjorth's activity too. */
public final class BandStatistics {
  private static final List<String> STATISTICS =
      List.of("log power", "skewness", "mobility", "complexity");
  private static final int FILTER_ORDER = 2;

  private BandStatistics() {}

  public static List<String> names(List<String> channels) {
    List<String> names = new ArrayList<>();
    for (String channel : channels) {
      for (Band band : Band.values()) {
        STATISTICS.forEach(
            name -> names.add(channel + " " + band.name().toLowerCase(Locale.ROOT) + " " + name));
      }
    }
    return names;
  }

  public static double[] of(Window window) {
    return Arrays.stream(window.channels())
        .flatMapToDouble(
            channel ->
                Arrays.stream(Band.values())
                    .flatMapToDouble(band -> Arrays.stream(of(channel, band))))
        .toArray();
  }

  private static double[] of(float[] channel, Band band) {
    var filter = new Butterworth();
    filter.bandPass(
        FILTER_ORDER, Resampler.RATE_HZ, (band.lowHz + band.highHz) / 2, band.highHz - band.lowHz);
    double[] x = new double[channel.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = filter.filter(channel[i]);
    }
    double[] slope = differences(x);
    double variance = moment(x, 2);
    double mobility = Math.sqrt(moment(slope, 2) / variance);
    double complexity = Math.sqrt(moment(differences(slope), 2) / moment(slope, 2)) / mobility;
    return new double[] {
      Math.log(variance), moment(x, 3) / Math.pow(variance, 1.5), mobility, complexity
    };
  }

  private static double[] differences(double[] x) {
    double[] differences = new double[x.length - 1];
    Arrays.setAll(differences, i -> x[i + 1] - x[i]);
    return differences;
  }

  /** The second or third central moment. */
  private static double moment(double[] x, int order) {
    double mean = 0;
    for (double value : x) {
      mean += value / x.length;
    }
    double sum = 0;
    for (double value : x) {
      double off = value - mean;
      sum += off * off * (order == 3 ? off : 1);
    }
    return sum / x.length;
  }
}
