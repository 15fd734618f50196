package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class FloatsTest {
  @Property(seed = "1")
  void logIsStrictMathsToAFloatsPrecision(
      @ForAll @DoubleRange(min = -60, max = 60) double exponent) {
    double value = StrictMath.exp(exponent);

    assertThat(Floats.log(value))
        .isCloseTo((float) StrictMath.log(value), within(Math.ulp((float) exponent) + 1e-10f));
  }

  @Test
  void logKeepsItsSpecialValues() {
    assertThat(new float[] {Floats.log(1), Floats.log(0), Floats.log(-1)})
        .containsExactly(0, Float.NEGATIVE_INFINITY, Float.NaN);
  }
}
