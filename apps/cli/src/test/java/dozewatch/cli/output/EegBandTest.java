package dozewatch.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class EegBandTest {
  private static double alpha(int sample) {
    return 20 * Math.sin(2 * Math.PI * 10 * sample / 100.0);
  }

  @Test
  void keepsTheAlphaInPlaceDropsTheDriftAndLeavesGaps() {
    float[] eeg = new float[2000];
    for (int i = 0; i < eeg.length; i++) {
      eeg[i] = i / 100 == 10 ? Float.NaN : (float) (100_000 + 5 * i + alpha(i));
    }

    float[] filtered = EegBand.of(eeg);

    assertThat(filtered[1050]).isNaN();
    for (int i : new int[] {402, 403, 407, 1502, 1508}) {
      assertThat((double) filtered[i]).isCloseTo(alpha(i), within(0.5));
    }
  }
}
