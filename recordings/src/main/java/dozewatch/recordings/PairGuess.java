package dozewatch.recordings;

import dozewatch.detection.Session;
import dozewatch.detection.signal.Resampler;
import dozewatch.recordings.channels.Signal;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Tells a VEOG from an EEG by the signals: the eyes make large slow moves on a calm background. */
final class PairGuess {
  private static final int LOOK_S = 600;
  private static final int GLANCE_S = 60;
  private static final double SWAPPED_CONTRAST = 2;
  private static final int MIN_SAMPLES = 500;
  private static final double MIN_CONTRAST = 1.3;

  private PairGuess() {}

  /** 0 or 1 for which is the VEOG; empty when they look too alike. */
  static OptionalInt veog(Signal first, Signal second) throws IOException {
    double contrast = eyeLikeness(first, LOOK_S) / eyeLikeness(second, LOOK_S);
    if (contrast > MIN_CONTRAST) {
      return OptionalInt.of(0);
    }
    return contrast < 1 / MIN_CONTRAST ? OptionalInt.of(1) : OptionalInt.empty();
  }

  /** Stricter than the guess, since it speaks against the labels; and on less of the signal. */
  static boolean looksSwapped(Signal veog, Signal eeg) throws IOException {
    return eyeLikeness(eeg, GLANCE_S) / eyeLikeness(veog, GLANCE_S) > SWAPPED_CONTRAST;
  }

  /** The largest moves over 0.2 s against the usual curvature over 0.1 s, an alpha cycle. */
  private static double eyeLikeness(Signal signal, int seconds) throws IOException {
    if (!Session.supportsRate(signal.rateHz())) {
      return Double.NaN;
    }
    double[] head =
        Arrays.stream(signal.head((int) (seconds * signal.rateHz())))
            .filter(Double::isFinite)
            .toArray();
    if (head.length < MIN_SAMPLES) {
      return Double.NaN;
    }
    float[] raw = new float[head.length];
    for (int i = 0; i < raw.length; i++) {
      raw[i] = (float) (head[i] - head[0]);
    }
    float[] x = Resampler.from(signal.rateHz()).resample(raw);
    return quantile(x.length, 0.995, i -> x[i] - x[i - 20])
        / quantile(x.length, 0.5, i -> x[i] - 2 * x[i - 5] + x[i - 10]);
  }

  private static double quantile(int length, double share, IntToDoubleFunction value) {
    double[] sorted =
        IntStream.range(20, length).mapToDouble(value).map(Math::abs).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) (share * sorted.length)];
  }
}
