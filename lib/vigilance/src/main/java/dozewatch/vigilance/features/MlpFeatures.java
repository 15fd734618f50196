package dozewatch.vigilance.features;

import dozewatch.detection.signal.Resampler;
import dozewatch.vigilance.window.Window;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Six features per EEG channel, the driving time in minutes, and three of the heart. */
public final class MlpFeatures {
  private static final int PER_CHANNEL = 6;

  private MlpFeatures() {}

  public static int count(int eegChannels) {
    return PER_CHANNEL * eegChannels + 1 + HeartRateVariability.FEATURES;
  }

  /** The window's last channel is the ECG. */
  public static float[] of(Window window) {
    float[][] channels = window.channels();
    FloatBuffer features = FloatBuffer.allocate(count(channels.length - 1));
    for (int i = 0; i < channels.length - 1; i++) {
      Arrays.stream(spectral(channels[i])).forEach(value -> features.put((float) value));
    }
    features.put((float) (window.endS() / 60));
    double[] beats = BeatDetector.beatsIn(channels[channels.length - 1]);
    Arrays.stream(HeartRateVariability.of(beats)).forEach(value -> features.put((float) value));
    return features.array();
  }

  /** The four bands' shares, alpha over beta, and theta plus alpha over beta. */
  public static double[] spectral(float[] eeg) {
    double[] signal = IntStream.range(0, eeg.length).mapToDouble(i -> eeg[i]).toArray();
    Spectrum spectrum = Spectrum.welch(signal, Resampler.RATE_HZ);
    double delta = spectrum.power(Band.DELTA);
    double theta = spectrum.power(Band.THETA);
    double alpha = spectrum.power(Band.ALPHA);
    double beta = spectrum.power(Band.BETA);
    double all = delta + theta + alpha + beta;
    return new double[] {
      delta / all, theta / all, alpha / all, beta / all, alpha / beta, (theta + alpha) / beta
    };
  }
}
