package dozewatch.detection.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BandsTest {
  @Test
  void bandsAreThoseOfAPlainHannWindowedTransform() {
    var random = new Random(1);
    float[] samples = new float[100];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (20 * random.nextGaussian() + i);
    }

    Bands eeg = Bands.ofEeg(samples, 100);
    Bands veog = Bands.ofVeog(samples, 100);

    assertThat(
            new double[] {
              eeg.delta(), eeg.theta(), eeg.alpha(), eeg.sigma(), eeg.beta(), eeg.muscle()
            })
        .containsExactly(
            new double[] {
              level(samples, 2, 3, 1),
              level(samples, 4, 7, 1),
              level(samples, 8, 12, 1),
              level(samples, 13, 14, 1),
              level(samples, 16, 24, 2),
              level(samples, 26, 32, 2)
            },
            within(1e-4));
    assertThat(List.of(veog.delta(), veog.theta(), veog.sigma(), veog.muscle()))
        .containsExactly(eeg.delta(), eeg.theta(), eeg.sigma(), eeg.muscle());
  }

  private static double level(float[] samples, int fromHz, int toHz, int stepHz) {
    double power = 0;
    for (int hz = fromHz; hz <= toHz; hz += stepHz) {
      double cosine = 0;
      double sine = 0;
      for (int i = 0; i < 100; i++) {
        double turn = 2 * Math.PI * (i - 49.5) / 100;
        double value =
            (samples[i] - (samples[99] - samples[0]) / 99.0 * i)
                * (1 + Math.cos(turn))
                / (50 * Math.sqrt(1.5));
        cosine += value * Math.cos(turn * hz);
        sine += value * Math.sin(turn * hz);
      }
      power += cosine * cosine + sine * sine;
    }
    return Math.log(power) / 2;
  }
}
