package dozewatch.recordings;

import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Sketch;
import java.io.IOException;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeadChannelsTest extends FileTestCase {
  private static final double RAIL_UV = 187_500;

  private final Sketch sketch = new Sketch(40, 250).blinking(1, 40);
  private final Random random = new Random(1);

  private static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  private void write(float[] veog, float[] eeg) throws IOException {
    Specimen.mat(
        file, vector("VEOG", doubles(veog)), vector("O2", doubles(eeg)), vector("fs", 250));
  }

  private void writeUnnamed() throws IOException {
    Specimen.mat(file, rows("x", doubles(sketch.veog), doubles(sketch.eeg)), vector("fs", 250));
  }

  @ParameterizedTest
  @CsvSource({
    // channel, from, to, level, noise, excursions, what is said
    "O2, 0, 40, 187500, 0, false, 'rail for 100% of the first 40 s, at 187500 uV'",
    "O2, 0, 40, -187500, 4, false, 'rail for 100%'",
    "O2, 0, 40, 187500, 0, true, 'rail for 100%'",
    "O2, 0, 40, 187500, 1, true, 'rail for 100%'",
    "O2, 8, 40, 3276, 0.5, false, 'rail for 80% of the first 40 s, at 3276 uV'",
    "O2, 10, 18, -200, 0, false, 'rail for 20% of the first 40 s, at -200 uV'",
    "O2, 0, 40, 0, 1, true, 'nearly flat beside VEOG'",
    "O2, 4, 40, 500, 1, false, 'nearly flat beside VEOG'",
    "VEOG, 0, 40, 187500, 0, false, 'rail for 100%'",
    "VEOG, 0, 40, 187500, 2, false, 'rail for 100%'",
    "VEOG, 0, 36, -187500, 2, true, 'rail for 90%'",
    "VEOG, 0, 40, 0, 0.3, false, 'nearly flat beside O2'"
  })
  void aDeadChannelIsNamedAndNeverTakenForASwap(
      String channel,
      double fromS,
      double toS,
      double levelUv,
      double noiseUv,
      boolean hasExcursions,
      String said)
      throws IOException {
    DoubleUnaryOperator excursion =
        t -> hasExcursions && t % 4 > 0.999 && t % 4 < 1.199 ? 300 + 1000 * (t % 1) : 0;
    sketch.set(
        channel.equals("O2") ? sketch.eeg : sketch.veog,
        fromS,
        toS,
        t -> levelUv + noiseUv * random.nextGaussian() - excursion.applyAsDouble(t));
    write(sketch.veog, sketch.eeg);
    drive();

    assertThat(warnings).singleElement().asString().contains(channel + " is ", said);

    writeUnnamed();
    assertRefused("cannot tell", channel.equals("O2") ? "channel 2 is " : "channel 1 is ", "flat");
  }

  @Test
  void aChannelAtZeroIsLeftToTheDetectorAndIsNoSwap() throws IOException {
    sketch.set(sketch.eeg, 0, 40, t -> t % 4 < 0.2 ? 300 + 1000 * (t % 1) : 0);
    write(sketch.veog, sketch.eeg);
    drive();
    assertThat(warnings).isEmpty();

    writeUnnamed();
    assertRefused("cannot tell", "channel 2 is flat for 95%");
  }

  @Test
  void humThatSwingsBetweenBothRailsIsSaturation() throws IOException {
    sketch.set(
        sketch.eeg, 0, 40, t -> Math.max(-3000, Math.min(3000, 2e4 * Math.sin(100 * Math.PI * t))));
    write(sketch.veog, sketch.eeg);
    drive();

    assertThat(warnings).singleElement().asString().contains("O2 is ", "rail for 100%");
  }

  @ParameterizedTest
  @CsvSource({"187500, 0, 1", "187500, 2, 0.4", "2000, 0, 1"})
  void aBriefRailIsNoEyeMove(double levelUv, double noiseUv, double seconds) throws IOException {
    sketch.set(sketch.eeg, 20, 20 + seconds, t -> levelUv + noiseUv * random.nextGaussian());
    Sketch calm = new Sketch(40, 250).blink(5);
    write(calm.veog, sketch.eeg);
    drive();

    assertThat(warnings).isEmpty();
  }

  @Test
  void aBriefRailDoesNotMakeAnUnnamedEegTheVeog() throws IOException {
    sketch.set(sketch.eeg, 20, 21, t -> RAIL_UV);
    writeUnnamed();

    assertRefused("cannot tell", "--veog");
  }

  @Test
  void aSwapIsStillSeenBesideABriefRail() throws IOException {
    write(sketch.eeg, sketch.set(sketch.veog, 20, 21, t -> 0).veog);
    drive();

    assertThat(warnings).singleElement().asString().contains("swapped");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.0 / 24, 1e-6})
  void aDriftingOffsetIsNoRailAtAnyGain(double gain) throws IOException {
    for (float[] channel : new float[][] {sketch.veog, sketch.eeg}) {
      sketch.add(channel, t -> 100_000 + 40 * t);
      for (int i = 0; i < channel.length; i++) {
        channel[i] *= (float) gain;
      }
    }
    write(sketch.veog, sketch.eeg);
    drive();

    assertThat(warnings).isEmpty();
  }
}
