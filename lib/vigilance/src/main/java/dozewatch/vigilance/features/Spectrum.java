package dozewatch.vigilance.features;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** A one-sided power spectral density by Welch's method, with SciPy's defaults. */
record Spectrum(double[] density, double binHz) {
  private static final int POINTS = 256;

  /** Hann segments of 256 that overlap by half; a shorter signal is one segment, padded. */
  static Spectrum welch(double[] signal, double rateHz) {
    int length = Math.min(POINTS, signal.length);
    double[] taper = new double[length];
    Arrays.setAll(taper, i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / length));
    var fft = new FastFourierTransformer(DftNormalization.STANDARD);
    double[] density = new double[POINTS / 2 + 1];
    int segments = 0;
    for (int from = 0; from + length <= signal.length; from += length - length / 2, segments++) {
      double mean = Arrays.stream(signal, from, from + length).sum() / length;
      double[] segment = new double[POINTS];
      for (int i = 0; i < length; i++) {
        segment[i] = (signal[from + i] - mean) * taper[i];
      }
      Complex[] bins = fft.transform(segment, TransformType.FORWARD);
      for (int k = 0; k < density.length; k++) {
        density[k] +=
            bins[k].getReal() * bins[k].getReal() + bins[k].getImaginary() * bins[k].getImaginary();
      }
    }
    double scale = segments * rateHz * Arrays.stream(taper).map(w -> w * w).sum();
    Arrays.setAll(density, k -> density[k] * (k == 0 || k == POINTS / 2 ? 1 : 2) / scale);
    return new Spectrum(density, rateHz / POINTS);
  }

  double power(double lowHz, double highHz) {
    return Arrays.stream(density, (int) Math.ceil(lowHz / binHz), (int) Math.ceil(highHz / binHz))
            .sum()
        * binHz;
  }

  double power(Band band) {
    return power(band.lowHz, band.highHz);
  }
}
