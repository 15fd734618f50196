package dozewatch.vigilance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.vigilance.perclos.DecoderFit;
import dozewatch.vigilance.perclos.DecoderFit.Example;
import dozewatch.vigilance.perclos.DecoderParameters;
import dozewatch.vigilance.perclos.DecoderParameters.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On data drawn from the decoder's own model. */
class DecoderFitTest {
  private static final double[] SLOPES = {2, -1, 0.5};
  private static final double[] INTERCEPTS = {1, 0, -3};
  private static final double[] DEVIATIONS = {0.3, 0.2, 0.1};

  /** The others are noise. */
  private static final List<String> NAMES = IntStream.range(0, 43).mapToObj(i -> "f" + i).toList();

  private static List<List<Example>> drives(Random random, int count) {
    List<List<Example>> drives = new ArrayList<>();
    while (drives.size() < count) {
      List<Example> drive = new ArrayList<>();
      for (double x = random.nextDouble(); drive.size() < 20; ) {
        double[] features =
            DoubleStream.generate(random::nextGaussian).limit(NAMES.size()).toArray();
        for (int i = 0; i < SLOPES.length; i++) {
          features[i] = SLOPES[i] * x + INTERCEPTS[i] + DEVIATIONS[i] * features[i];
        }
        drive.add(new Example(features, x));
        x = (1 + Math.tanh(3.93 * x - 1.79 + Math.sqrt(0.03) * random.nextGaussian())) / 2;
      }
      drives.add(drive);
    }
    return drives;
  }

  @Test
  void copiesOfAFeatureDoNotNarrowTheInterval() {
    var random = new Random(1);
    UnaryOperator<List<Example>> copied =
        drive ->
            drive.stream()
                .map(
                    one ->
                        new Example(
                            IntStream.range(0, NAMES.size())
                                .mapToDouble(i -> one.features()[i % 3])
                                .toArray(),
                            one.perclos()))
                .toList();

    DecoderParameters fitted =
        DecoderFit.fit(drives(random, 150).stream().map(copied).toList(), NAMES, true);

    assertThat(
            DecoderFit.score(fitted, drives(random, 100).stream().map(copied).toList()).coverage())
        .isBetween(0.90, 0.98);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void fittingRecoversTheParametersAndTheIntervalCovers(long seed) {
    var random = new Random(seed);

    DecoderParameters fitted = DecoderFit.fit(drives(random, 150), NAMES, true);
    DecoderFit.Score unseen = DecoderFit.score(fitted, drives(random, 100));

    assertThat(fitted.dynamics().a()).isCloseTo(3.93, within(0.03));
    assertThat(fitted.dynamics().b()).isCloseTo(-1.79, within(0.03));
    assertThat(fitted.dynamics().noiseVariance()).isCloseTo(0.03, within(0.003));
    // A test at 5% lets about two of the forty through.
    assertThat(fitted.encoders())
        .map(Encoder::name)
        .startsWith("f0", "f1", "f2")
        .hasSizeLessThan(10);
    for (Encoder encoder : fitted.encoders().subList(0, SLOPES.length)) {
      assertThat(encoder.slope()).isCloseTo(SLOPES[encoder.feature()], within(0.04));
      assertThat(encoder.intercept()).isCloseTo(INTERCEPTS[encoder.feature()], within(0.03));
      assertThat(Math.sqrt(encoder.variance()))
          .isCloseTo(DEVIATIONS[encoder.feature()], within(0.015));
    }
    assertThat(unseen.coverage()).isBetween(0.90, 0.98);
    assertThat(unseen.rmse()).isLessThan(0.05);
  }
}
