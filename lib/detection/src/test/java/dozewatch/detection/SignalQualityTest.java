package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalQualityTest {
  private static Arguments fault(Quality quality, boolean inVeog, DoubleUnaryOperator shape) {
    return Arguments.of(quality, inVeog, shape);
  }

  static Stream<Arguments> faults() {
    var random = new Random(1);
    return Stream.of(true, false)
        .flatMap(
            inVeog ->
                Stream.of(
                    fault(Quality.FLAT, inVeog, t -> 0),
                    fault(Quality.MISSING, inVeog, t -> Double.NaN),
                    fault(Quality.MISSING, inVeog, t -> Double.POSITIVE_INFINITY),
                    fault(Quality.FLAT, inVeog, t -> 800),
                    fault(
                        Quality.CLIPPED,
                        inVeog,
                        t -> Math.max(-60, Math.min(60, 200 * Math.sin(63 * t)))),
                    fault(Quality.NOISY, inVeog, t -> 500 * random.nextGaussian())));
  }

  /** The other channel shows its half of a doze at the very moment of the fault. */
  @ParameterizedTest
  @MethodSource("faults")
  void aFaultShowsInStatusAndIsNeverADoze(
      Quality quality, boolean inVeog, DoubleUnaryOperator shape) {
    var sketch = new Sketch(40, 250).doze(10, 10.3, 19, 19).doze(30, 30.5, 33, 33);
    sketch.set(inVeog ? sketch.veog : sketch.eeg, 10, 22, shape);

    assertThat(sketch.find(Status.class))
        .filteredOn(status -> status.at() >= 12 && status.at() < 22)
        .isNotEmpty()
        .allSatisfy(
            status -> {
              assertThat(status.state()).isEqualTo(Status.State.NO_SIGNAL);
              assertThat(inVeog ? status.veogQuality() : status.eegQuality()).isEqualTo(quality);
              assertThat(inVeog ? status.eegQuality() : status.veogQuality())
                  .isEqualTo(Quality.GOOD);
            });
    assertThat(sketch.find(Episode.class)).singleElement().matches(episode -> episode.sd() > 29);
  }

  @Test
  void blinksThatRingThroughAHighPassAreNotInverted() {
    for (int sign : new int[] {1, -1}) {
      var sketch = new Sketch(40, 250);
      sketch.add(
          sketch.veog,
          t ->
              sign
                  * (120 * bell(t % 3 - 1, 0.06)
                      - 190 * bell(t % 3 - 1.2, 0.09)
                      + 50 * bell(t % 3 - 1.7, 0.25)));

      assertThat(sketch.find(Status.class).stream().anyMatch(Status::veogInverted))
          .isEqualTo(sign < 0);
    }
  }

  private static double bell(double seconds, double widthS) {
    return Math.exp(-Math.pow(seconds / widthS, 2));
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-3f, 1e-6f})
  void warnsOfAVeogAloneInTheWrongUnit(float gain) {
    var sketch = new Sketch(20, 250).blink(2).blink(6).doze(9, 9.5, 14, 14);
    for (int i = 0; i < sketch.veog.length; i++) {
      sketch.veog[i] *= gain;
    }

    assertThat(sketch.find(Status.class))
        .filteredOn(status -> status.at() >= 6)
        .isNotEmpty()
        .allMatch(Status::unitSuspect);
  }

  @ParameterizedTest
  @ValueSource(floats = {1, -1, 1e-3f, 1e-6f, 1e3f})
  void warnsOfPolarityAndUnit(float gain) {
    var sketch = new Sketch(20, 250).blink(3).blink(6).blink(9).blink(12).blink(15);
    for (int i = 0; i < sketch.veog.length; i++) {
      sketch.veog[i] *= gain;
      sketch.eeg[i] *= gain;
    }

    List<Status> statuses = sketch.find(Status.class);

    assertThat(statuses.stream().anyMatch(Status::veogInverted)).isEqualTo(gain < 0);
    assertThat(statuses.stream().anyMatch(Status::unitSuspect)).isEqualTo(Math.abs(gain) != 1);
  }
}
