package dozewatch.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.detection.RealData;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import dozewatch.kafka.Records;
import dozewatch.kafka.Unsure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real recordings with the faults that users of headsets report. */
class FaultySignalsTest {
  private static final String CLEAN = "awkward/clean";
  private static final String DC = "closures/boston-p1";

  private static Sketch with(String name, DoubleUnaryOperator fault) {
    Sketch real = RealSignalTest.read(name);
    return real.add(real.veog, fault).add(real.eeg, fault);
  }

  private static List<Episode> dozes(String name) {
    return RealSignalTest.read(name).find(Episode.class);
  }

  private static boolean isLike(Episode found, Episode right) {
    return Math.abs(found.sd() - right.sd()) <= 0.3 && Math.abs(found.ed() - right.ed()) <= 0.3;
  }

  private static void assertClean(List<Episode> found) {
    assertThat(found)
        .usingElementComparator((a, b) -> isLike(a, b) && a.type() == b.type() ? 0 : 1)
        .containsExactlyElementsOf(dozes(CLEAN));
  }

  /** Two of its ten closures are so faint that 0.7 µV of added noise can lose them. */
  private static void assertNearlyClean(List<Episode> found) {
    List<Episode> right = dozes(DC);
    assertThat(found)
        .hasSizeBetween(8, right.size())
        .allMatch(doze -> right.stream().anyMatch(other -> isLike(doze, other)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"spikes", "zero_filled"})
  void aMendedFileGivesTheCleanResult(String name) {
    assertClean(dozes("faults/" + name));
  }

  @ParameterizedTest
  @CsvSource({"gain_1, --unit", "bridged_eeg, the same signal", "bridged_veog, the same signal"})
  void aFaultThatCannotBeMendedIsNamedAndIsABadSignal(String name, String words) {
    assertThat(Outcome.of("detect", RealData.path("faults/" + name + ".mat")).succeeded().err())
        .contains(words);
    assertThat(RealSignalTest.read("faults/" + name).find(Status.class))
        .filteredOn(status -> status.at() > 10 && status.at() < 35)
        .isNotEmpty()
        .noneMatch(
            status ->
                Unsure.NOT
                    .next(Records.of(status))
                    .isWatchedAt(status.at(), status.state().name()));
  }

  @ParameterizedTest
  @CsvSource({"0.012, 1200, 1", "0.004, 1200, 1.013", "0.032, -1200, 1.013", "0.012, 5000, 0.7"})
  void spikesOfOtherFormsAreRemoved(double widthS, double uv, double everyS) {
    DoubleUnaryOperator spikes = t -> (t + 0.6301) % everyS < widthS ? uv : 0;

    assertClean(with(CLEAN, spikes).find(Episode.class));
    assertNearlyClean(with(DC, spikes).find(Episode.class));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 12, 25})
  void zerosForLostPacketsEqualNan(int packet) {
    List<List<Episode>> found = new ArrayList<>();
    for (float filling : new float[] {0, Float.NaN}) {
      Sketch real = with(DC, t -> 30_000);
      var random = new Random(1);
      for (float[] channel : List.of(real.veog, real.eeg)) {
        for (int at = packet; at + packet < channel.length; at += packet) {
          if (random.nextDouble() < 0.02) {
            Arrays.fill(channel, at, at + packet, filling);
          }
        }
      }
      found.add(real.find(Episode.class));
    }

    assertThat(found.get(0)).hasSizeGreaterThanOrEqualTo(8).isEqualTo(found.get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "boston-p1, 6",
    "boston-p2, 6",
    "warsaw-p1, 6",
    "warsaw-p1, 12",
    "tutorial-p1-run4, 12"
  })
  void aGainThatHidesClosuresIsSuspect(String name, float times) {
    Sketch real = RealSignalTest.read("closures/" + name);
    assertThat(real.find(Status.class)).noneMatch(Status::unitSuspect);
    for (int i = 0; i < real.veog.length; i++) {
      real.veog[i] /= times;
      real.eeg[i] /= times;
    }

    real.add(real.veog, t -> t > 3 ? 4000 : 0);

    assertThat(real.find(Status.class)).anyMatch(Status::unitSuspect);
  }

  @ParameterizedTest
  @ValueSource(floats = {0.8f, -1})
  void aBridgeIsFoundInMidDriveAndSoIsItsEnd(float gain) {
    Sketch real = RealSignalTest.read(DC);
    var random = new Random(1);
    for (int i = 100 * 250; i < 140 * 250; i++) {
      real.eeg[i] = gain * real.veog[i] + 500 + (float) random.nextGaussian();
    }

    assertThat(real.find(Status.class))
        .filteredOn(status -> status.eegQuality() == Quality.BRIDGED && status.at() % 1 == 0)
        .hasSizeGreaterThan(25)
        .allMatch(
            status ->
                status.at() > 100 && status.at() < 145 && status.veogQuality() == Quality.BRIDGED);
  }

  @ParameterizedTest
  @CsvSource({"0.010, 0.75", "0.015, 0.75", "0.020, 0.75", "0.015, 0.9"})
  void aHeartbeatLeavesADoze2(double widthS, double everyS) {
    DoubleUnaryOperator beats =
        t -> {
          double x = ((t - 0.1 + everyS / 2) % everyS - everyS / 2) / widthS;
          return 300 * x * Math.exp(0.5 - x * x / 2);
        };

    assertClean(with(CLEAN, beats).find(Episode.class));
  }

  @Test
  void aHeartbeatDoesNotBlindAQuietRecording() {
    DoubleUnaryOperator beats = t -> 300 * Math.exp(-Math.pow((t % 0.86 - 0.3) / 0.012, 2) / 2);
    List<Episode> right = dozes(DC);

    assertThat(with(DC, beats).find(Episode.class))
        .hasSizeBetween(7, right.size())
        .allMatch(
            doze -> right.stream().anyMatch(other -> Math.abs(doze.sd() - other.sd()) <= 0.5));
  }
}
