package dozewatch.recordings.simulator;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** Draws one artificial person's eye movements and EEG onto a noisy, drifting background. */
final class SimulatedDriver {
  private final SplittableRandom random;
  private final double rateHz;
  private final float[] veog;
  private final float[] eeg;
  private final double lidUv;
  private final double alphaHz;
  private final double alphaUv;

  SimulatedDriver(SplittableRandom random, int samples, double rateHz) {
    this.random = random;
    this.rateHz = rateHz;
    lidUv = random.nextDouble(250, 600);
    alphaHz = random.nextDouble(9, 11.5);
    alphaUv = random.nextDouble(25, 45);
    veog = background(samples, 6, 60);
    eeg = background(samples, 8, 20);
  }

  float[] veog() {
    return veog;
  }

  float[] eeg() {
    return eeg;
  }

  /** Blinks, and glances up or down, while the eyes are open. */
  void lookAround(double fromS, double toS) {
    for (double t = fromS + random.nextDouble(1, 3); t < toS - 1; t += random.nextDouble(2, 6)) {
      double at = t;
      if (random.nextDouble() < 0.8 || t + 3.5 > toS) {
        double height = lidUv * random.nextDouble(0.5, 0.9);
        add(veog, at - 0.4, at + 0.6, s -> height * bell((s - at) / (s < at ? 0.05 : 0.08)));
      } else {
        double height = lidUv * random.nextDouble(-0.3, 0.3);
        double back = at + random.nextDouble(0.6, 2);
        add(veog, at - 0.3, back + 0.3, s -> height * (step(s - at, 0.01) - step(s - back, 0.01)));
        t = back;
      }
    }
  }

  void doze(double sd, double sa, double ea, double ed) {
    double height = lidUv * random.nextDouble(0.9, 1.2);
    add(
        veog,
        sd - 0.5,
        ed + 0.5,
        s -> height * (step(s - sd - 0.1, 0.05) - step(s - ed + 0.06, 0.035)));
    double phase = random.nextDouble(0, 2 * Math.PI);
    add(
        eeg,
        sa - 0.3,
        ea + 0.3,
        s ->
            alphaUv
                * (step(s - sa, 0.04) - step(s - ea, 0.04))
                * (1 + 0.25 * Math.sin(4.4 * s + phase))
                * Math.sin(2 * Math.PI * alphaHz * s + phase));
  }

  /** Noise that falls with frequency, slow drift, an electrode offset and a little hum. */
  private float[] background(int samples, double noiseUv, double driftUv) {
    float[] signal = new float[samples];
    double offset = random.nextDouble(-2000, 2000);
    double memory = Math.exp(-2 * Math.PI * 3 / rateHz);
    double kick = noiseUv * Math.sqrt(1 - memory * memory);
    double driftHz = random.nextDouble(0.01, 0.04);
    double noise = 0;
    for (int i = 0; i < samples; i++) {
      double turn = 2 * Math.PI * i / rateHz;
      noise = memory * noise + kick * random.nextGaussian();
      signal[i] =
          (float) (offset + noise + driftUv * Math.sin(driftHz * turn) + 5 * Math.sin(50 * turn));
    }
    return signal;
  }

  private void add(float[] signal, double fromS, double toS, DoubleUnaryOperator shape) {
    int end = (int) Math.min(signal.length, toS * rateHz);
    for (int i = (int) Math.max(0, fromS * rateHz); i < end; i++) {
      signal[i] += (float) shape.applyAsDouble(i / rateHz);
    }
  }

  private static double step(double seconds, double widthS) {
    return 1 / (1 + Math.exp(-seconds / widthS));
  }

  private static double bell(double x) {
    return Math.exp(-x * x / 2);
  }
}
