package dozewatch.detection.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class ResamplerTest {
  @Property(seed = "1", tries = 100)
  void keepsTheBandOfInterestInTimeAndSizeOnAnyOffset(
      @ForAll @DoubleRange(min = 100, max = 4096) double rateHz,
      @ForAll @DoubleRange(min = 0.1, max = 28) double hz) {
    DoubleUnaryOperator wave = t -> 145_000 + 100 * Math.sin(2 * Math.PI * hz * t);

    assertThat(worstError(rateHz, wave, wave)).isLessThan(1);
  }

  @Property(seed = "2", tries = 100)
  void removesHumAndAllThatWouldAlias(
      @ForAll @DoubleRange(min = 100, max = 4096) double rateHz,
      @ForAll @DoubleRange(min = 0, max = 1) double share) {
    double hz = 49 + share * (rateHz / 2 - 49);

    assertThat(worstError(rateHz, t -> 1000 * Math.sin(2 * Math.PI * hz * t), t -> 0))
        .isLessThan(3);
  }

  private static double worstError(double rateHz, DoubleUnaryOperator in, DoubleUnaryOperator out) {
    float[] input = new float[(int) (2 * rateHz)];
    for (int i = 0; i < input.length; i++) {
      input[i] = (float) in.applyAsDouble(i / rateHz);
    }
    float[] output = Resampler.from(rateHz).resample(input);
    double worst = 0;
    for (int i = 12; i < 188; i++) {
      worst = Math.max(worst, Math.abs(output[i] - out.applyAsDouble(i / 100.0)));
    }
    return worst;
  }
}
