package dozewatch.vigilance.features;

import dozewatch.vigilance.window.Window;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * For how much of a window each band stands above the driver's baseline. Unlike a mean power, that
 * grows in step with PERCLOS, and hardly with how strong this driver's alpha is.
 */
public final class RaisedShares {
  private static final List<String> RATIOS =
      List.of("delta", "theta", "alpha", "beta", "alpha alone", "peak", "peak alone");

  /** Multiples of the baseline's power, at each of which a moment counts half. */
  private static final List<Integer> THRESHOLDS = List.of(1, 2, 4, 8);

  /** Of the half-overlapping seconds. */
  private static final int SMOOTHED = 3;

  private RaisedShares() {}

  public static List<String> names(List<String> channels) {
    return channels.stream()
        .flatMap(channel -> RATIOS.stream().map(ratio -> channel + " " + ratio))
        .flatMap(name -> THRESHOLDS.stream().map(times -> name + " above " + times))
        .toList();
  }

  /**
   * @param baselinePower what every bin of the window would hold during the baseline
   */
  public static double[] of(Window window, double baselinePower) {
    return Arrays.stream(window.channels())
        .flatMapToDouble(channel -> Arrays.stream(of(channel, baselinePower)))
        .toArray();
  }

  private static double[] of(float[] channel, double baselinePower) {
    double[][] spectra = ShortSpectra.power(channel, (int) Band.BETA.highHz);
    double[] shares = new double[RATIOS.size() * THRESHOLDS.size()];
    int spans = spectra.length - SMOOTHED + 1;
    for (int from = 0; from < spans; from++) {
      double[] bins = new double[spectra[0].length];
      for (double[] second : Arrays.copyOfRange(spectra, from, from + SMOOTHED)) {
        Arrays.setAll(bins, bin -> bins[bin] + second[bin] / SMOOTHED / baselinePower);
      }
      double[] ratios = ratios(bins);
      for (int i = 0; i < shares.length; i++) {
        double shortfall = THRESHOLDS.get(i % THRESHOLDS.size()) / ratios[i / THRESHOLDS.size()];
        shares[i] += 1 / (1 + Math.pow(shortfall, 4)) / spans;
      }
    }
    return shares;
  }

  private static double[] ratios(double[] bins) {
    double[] bands =
        Stream.of(Band.values()).mapToDouble(band -> mean(bins, band.lowHz, band.highHz)).toArray();
    double peak =
        IntStream.rangeClosed(7, 12).mapToDouble(hz -> mean(bins, hz, hz + 2)).max().orElseThrow();
    // A movement raises alpha's neighbours too.
    double around = Math.sqrt(bands[Band.THETA.ordinal()] * bands[Band.BETA.ordinal()]);
    return DoubleStream.concat(
            Arrays.stream(bands),
            DoubleStream.of(bands[Band.ALPHA.ordinal()] / around, peak, peak / around))
        .toArray();
  }

  private static double mean(double[] bins, double fromHz, double belowHz) {
    return Arrays.stream(bins, (int) Math.ceil(fromHz) - 1, (int) belowHz - 1)
        .average()
        .orElseThrow();
  }
}
