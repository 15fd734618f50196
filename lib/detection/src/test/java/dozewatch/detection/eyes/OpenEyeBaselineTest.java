package dozewatch.detection.eyes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.signal.Strip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenEyeBaselineTest {
  private static final OpenEyeSigns NOTHING = new OpenEyeSigns(true, false, false, false, true);
  private static final OpenEyeSigns BLINK = new OpenEyeSigns(true, true, true, false, true);
  private static final OpenEyeSigns EDGE = new OpenEyeSigns(true, false, true, true, true);

  private final OpenEyeBaseline baseline = new OpenEyeBaseline(1, false);

  private void hold(float level, double seconds) {
    for (int i = 0; i < Strip.hopsIn(seconds); i++) {
      baseline.add(new float[] {level}, NOTHING);
    }
  }

  private void blink(float level, int times) {
    for (int i = 0; i < times; i++) {
      hold(level, 6);
      baseline.add(new float[] {level}, BLINK);
    }
  }

  @ParameterizedTest
  @CsvSource({"300, false", "5, true"})
  void aClosureThatNobodyNoticedTeachesNothing(double seconds, boolean opensWithAnEdge) {
    blink(1, 3);

    hold(2, seconds);
    assertThat(baseline.usual(0)).isOne();

    baseline.add(new float[] {1}, opensWithAnEdge ? EDGE : NOTHING);
    blink(1, 1);
    assertThat(baseline.usual(0)).isCloseTo(1, within(0.001f));
  }

  @Test
  void itFollowsOpenEyesBetweenBlinks() {
    blink(1, 3);
    blink(2, 60);

    assertThat(baseline.usual(0)).isCloseTo(2, within(0.05f));
  }

  @Test
  void aDriverWhoNeverBlinksKeepsTheFirstGuess() {
    hold(1, 20);
    hold(2, 600);

    assertThat(baseline.usual(0)).isOne();
  }
}
