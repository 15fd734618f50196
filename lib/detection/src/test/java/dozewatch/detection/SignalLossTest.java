package dozewatch.detection;

import static dozewatch.detection.episode.Alert.Kind.SIGNAL_LOST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.EndReason;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Status;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What gaps and dead channels do to an open doze. */
class SignalLossTest {
  private final Sketch sketch =
      new Sketch(120, 250).blinking(2, 9).doze(10, 10.5, 110, 110).blinking(112, 120);

  private static void assertOneWholeDoze(List<Chunk> chunks, int losses) {
    assertThat(Sketch.find(Episode.class, chunks))
        .singleElement()
        .satisfies(
            episode -> {
              assertThat(episode.type()).isEqualTo(DozeType.DOZE1);
              assertThat(episode.ed()).isCloseTo(110, within(0.21));
            });
    assertThat(Sketch.find(Alert.class, chunks))
        .filteredOn(alert -> alert.kind() == SIGNAL_LOST)
        .extracting(Alert::id)
        .hasSize(losses)
        .doesNotHaveDuplicates();
    assertThat(Sketch.find(Status.class, chunks))
        .noneMatch(s -> s.at() > 12 && s.at() < 110 && s.state() == Status.State.AWAKE);
  }

  @Test
  void aShortGapIsBridged() {
    assertOneWholeDoze(sketch.chunksWithout(20, 20.5), 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.2, 3, 20, 60})
  void aDozeOutlastsAGapOfUpToAMinute(double gapS) {
    assertOneWholeDoze(sketch.chunksWithout(20, 20 + gapS), 1);
  }

  @Test
  void eachLossHasAnAlertOfItsOwn() {
    sketch.set(sketch.eeg, 70, 75, t -> Double.NaN);

    assertOneWholeDoze(sketch.chunksWithout(20, 23, 40, 45), 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeadChannelNeitherClearsADozeNorLooksLikeSleepOnset(boolean inVeog) {
    sketch.set(inVeog ? sketch.veog : sketch.eeg, 20, 50, t -> 0);

    assertOneWholeDoze(sketch.chunks(), 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongerLossEndsItWhereTheSignalStoppedAndShutEyesAreFoundAgain(boolean isGap) {
    sketch.set(sketch.eeg, 20, 90, t -> 0);

    List<Episode> episodes =
        Sketch.find(Episode.class, isGap ? sketch.chunksWithout(20, 90) : sketch.chunks());

    assertThat(episodes)
        .extracting(Episode::endReason)
        .containsExactly(EndReason.SIGNAL_LOST, EndReason.EYES_OPENED);
    assertThat(episodes.get(0).ed()).isCloseTo(20, within(0.3));
    assertThat(episodes.get(1).sd()).isBetween(89.8, 100.0);
  }

  @Test
  void eyesThatOpenedInAGapEndTheDozeOnceTheyBlink() {
    var opened = new Sketch(50, 250).blinking(2, 9).doze(10, 10.5, 22, 22).blinking(27, 50);

    assertThat(Sketch.find(Episode.class, opened.chunksWithout(20, 25)))
        .singleElement()
        .satisfies(
            episode -> {
              assertThat(episode.endReason()).isEqualTo(EndReason.OPENING_INFERRED);
              assertThat(episode.ed()).isBetween(18.0, 30.0);
            });
  }
}
