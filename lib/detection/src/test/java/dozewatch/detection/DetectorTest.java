package dozewatch.detection;

import static dozewatch.detection.episode.Alert.Kind.CLEARED;
import static dozewatch.detection.episode.Alert.Kind.CLOSED_3S;
import static dozewatch.detection.episode.Alert.Kind.CLOSED_6S;
import static dozewatch.detection.episode.Alert.Kind.EYES_CLOSED;
import static dozewatch.detection.episode.Alert.Kind.SLEEP_ONSET;
import static dozewatch.detection.episode.Status.State.AWAKE;
import static dozewatch.detection.episode.Status.State.DOZING;
import static dozewatch.detection.episode.Status.State.ENDED;
import static dozewatch.detection.episode.Status.State.NO_SIGNAL;
import static dozewatch.detection.episode.Status.State.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.EndReason;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Status;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated signals through the shipped models. */
class DetectorTest {
  private static Episode only(Sketch sketch) {
    List<Episode> episodes = sketch.find(Episode.class);
    assertThat(episodes).hasSize(1);
    return episodes.get(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 128, 160, 250, 499.7, 1000, 4096})
  void findsADoze1AtAnyRate(double rateHz) {
    Episode episode = only(new Sketch(15, rateHz).doze(5, 5.5, 8, 8));

    assertThat(episode.type()).isEqualTo(DozeType.DOZE1);
    assertThat(episode.endReason()).isEqualTo(EndReason.EYES_OPENED);
    assertThat(episode.sd()).isCloseTo(5, within(0.21));
    assertThat(episode.sa()).isCloseTo(5.5, within(0.31));
    assertThat(episode.ea()).isCloseTo(8, within(0.31));
    assertThat(episode.ed()).isCloseTo(8, within(0.21));
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 60})
  void humAndOffsetChangeNothing(double mainsHz) {
    var sketch = new Sketch(15, 250).doze(5, 5.5, 8, 8);
    Episode clean = only(sketch);
    for (float[] channel : List.of(sketch.veog, sketch.eeg)) {
      sketch.add(channel, t -> 145_000 + 150 * Math.sin(2 * Math.PI * mainsHz * t));
    }

    assertThat(only(sketch)).isEqualTo(clean);
  }

  @Test
  void aDoze2IsWarnedOfWhileTheEyesAreShut() {
    var sketch = new Sketch(25, 250).doze(5, 5.5, 7, 20);

    Episode episode = only(sketch);
    List<Alert> alerts = sketch.find(Alert.class);

    assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
    assertThat(alerts)
        .extracting(Alert::kind)
        .containsExactly(EYES_CLOSED, CLOSED_3S, SLEEP_ONSET, CLOSED_6S, CLEARED);
    assertThat(alerts).extracting(Alert::episodeId).containsOnly(episode.id());
    assertThat(alerts.get(0).at()).isLessThan(7);
    assertThat(alerts.get(3).at()).isBetween(11.0, 12.0);
  }

  @Test
  void alphaThatReturnsOnWakingLeavesItADoze2() {
    Episode episode = only(new Sketch(25, 250).doze(5, 5.5, 7, 20).alpha(18, 20));

    assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
    assertThat(episode.ea()).isCloseTo(7, within(0.5));
  }

  @Test
  void faintAlphaAfterOpeningDoesNotKeepADozeGoing() {
    var sketch = new Sketch(20, 250).doze(5, 5.5, 8, 8);
    sketch.add(sketch.eeg, t -> t > 8.3 && t < 9.5 ? 6 * Math.sin(2 * Math.PI * 10 * t) : 0);

    assertThat(only(sketch).ed()).isCloseTo(8, within(0.21));
  }

  @Test
  void aShortDozeRaisesNoThreeSecondAlert() {
    assertThat(new Sketch(12, 250).doze(5, 5.4, 7.6, 7.6).find(Alert.class))
        .extracting(Alert::kind)
        .containsExactly(EYES_CLOSED, CLEARED);
  }

  @Test
  void blinksGlancesAndOpenEyedAlphaAreNoEpisode() {
    var sketch = new Sketch(40, 250).blink(3).blink(5).blink(5.5).blink(18).alpha(22, 28);
    sketch.add(sketch.veog, t -> t > 8 && t < 11 ? 90 : t > 13 && t < 15 ? -200 : 0);

    assertThat(sketch.blink(23).blink(26).blink(33).alpha(33.3, 35).find(Alert.class)).isEmpty();
  }

  @Test
  void aClosureWithNoAlphaIsOfUnknownType() {
    var sketch = new Sketch(45, 250).blinking(2, 19).closed(20, 35).blinking(37, 45);

    Episode episode = only(sketch);

    assertThat(episode.type()).isEqualTo(DozeType.UNKNOWN);
    assertThat(episode.sd()).isCloseTo(20, within(0.21));
    assertThat(List.of(episode.sa(), episode.ea())).containsOnly(episode.sd());
    assertThat(episode.ed()).isCloseTo(35, within(0.21));
    assertThat(sketch.find(Alert.class))
        .extracting(Alert::kind)
        .containsExactly(EYES_CLOSED, CLOSED_3S, CLOSED_6S, CLEARED);
  }

  @Test
  void shutEyesAreWarnedOfThoughNoEdgeShowed() {
    var sketch = new Sketch(70, 250).blinking(2, 30).alpha(30, 60).blinking(61, 70);

    Episode episode = only(sketch);

    assertThat(episode.sd()).isCloseTo(30, within(3.0));
    assertThat(episode.ed()).isCloseTo(60, within(1.0));
    assertThat(sketch.find(Alert.class))
        .extracting(Alert::kind)
        .containsExactly(EYES_CLOSED, CLOSED_3S, CLOSED_6S, CLEARED);
  }

  @Test
  void theStateIsUnknownUntilTheEyesAreFoundOpen() {
    List<Chunk> chunks = new Sketch(40, 250).blinking(6, 40).chunksWithout(19, 23);

    assertThat(changes(Sketch.find(Status.class, chunks)))
        .containsExactly(UNKNOWN, AWAKE, NO_SIGNAL, UNKNOWN, AWAKE, ENDED);
  }

  @Test
  void anOpeningEndsADozeButOnlyBlinksShowThatTheDriverIsAwake() {
    var sketch = new Sketch(70, 250).blinking(2, 15).doze(15, 15.5, 20, 20).blinking(50, 70);

    List<Status> statuses = sketch.find(Status.class);

    assertThat(changes(statuses))
        .containsExactly(UNKNOWN, AWAKE, UNKNOWN, DOZING, UNKNOWN, AWAKE, ENDED);
    assertThat(statuses).noneMatch(s -> s.state() == AWAKE && s.at() > 17 && s.at() < 50);
  }

  @Test
  void glancesAtTheDashboardAreNoEpisode() {
    var sketch = new Sketch(120, 250).blinking(2, 20);
    sketch.add(sketch.veog, t -> t > 20 && t % 7 < 0.8 ? -130 : 0);

    assertThat(sketch.find(Alert.class)).isEmpty();
  }

  @Test
  void aSessionThatStartsWithShutEyesIsNeverAwake() {
    assertThat(changes(new Sketch(40, 250).alpha(0, 40).find(Status.class)))
        .containsExactly(UNKNOWN, DOZING, ENDED);
  }

  private static List<Status.State> changes(List<Status> statuses) {
    return IntStream.range(0, statuses.size())
        .filter(i -> i == 0 || statuses.get(i).state() != statuses.get(i - 1).state())
        .mapToObj(i -> statuses.get(i).state())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 0.6, 0.9})
  void dozesUnderASecondApartStayApart(double gapS) {
    var sketch = new Sketch(16, 250).doze(5, 5.4, 7, 7).doze(7 + gapS, 7.4 + gapS, 11, 11);

    List<Episode> episodes = sketch.find(Episode.class);

    assertThat(episodes).hasSize(2);
    assertThat(episodes.get(0).ed()).isCloseTo(7, within(0.21));
    assertThat(episodes.get(1).sd()).isCloseTo(7 + gapS, within(0.21));
  }

  @Test
  void blinksEndADozeWhoseFallingEdgeWasMissed() {
    Episode episode = only(new Sketch(25, 250).blink(2).doze(5, 5.5, 8, 99).blinking(10, 25));

    assertThat(episode.endReason()).isEqualTo(EndReason.OPENING_INFERRED);
    assertThat(episode.ed()).isBetween(7.5, 13.0);
  }

  @Test
  void aStepDownDoesNotClearADozeWhoseAlphaGoesOn() {
    var sketch = new Sketch(30, 250).blinking(2, 9).closed(10, 12).alpha(10.5, 22);

    assertThat(only(sketch.blinking(23, 30)).ed()).isCloseTo(22, within(1.0));
  }

  @Test
  void aDozeHasNoTimeOut() {
    Episode episode = only(new Sketch(1300, 100).doze(5, 5.5, 8, 9999));

    assertThat(episode.endReason()).isEqualTo(EndReason.SESSION_ENDED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 1, 1.6})
  void slowWavesInSleepAreNoBlinks(double hz) {
    var sketch = new Sketch(140, 250).blinking(2, 19).doze(20, 20.5, 26, 999);
    DoubleUnaryOperator waves =
        t -> t < 40 ? 0 : Math.sin(2 * Math.PI * hz * t) * Math.pow(Math.sin(0.4 * (t - 40)), 4);
    sketch.add(sketch.veog, t -> 150 * waves.applyAsDouble(t));
    sketch.add(sketch.eeg, t -> 40 * waves.applyAsDouble(t));

    assertThat(only(sketch).endReason()).isEqualTo(EndReason.SESSION_ENDED);
  }

  @Test
  void anEpisodeCutShortEndsAtTheLastSample() {
    Episode episode = only(new Sketch(10, 250).doze(5, 5.5, 99, 99));

    assertThat(episode.endReason()).isEqualTo(EndReason.SESSION_ENDED);
    assertThat(episode.ed()).isEqualTo(2499 / 250.0);
  }

  @Test
  void statusComesEverySecondWithTheLastMinutesPerclos() {
    List<Status> statuses = new Sketch(80, 100).doze(30, 30.5, 33, 45).find(Status.class);

    assertThat(statuses).extracting(Status::at).contains(2.0, 3.0, 40.0, 79.0);
    Status last = statuses.get(statuses.size() - 1);
    assertThat(last.state()).isEqualTo(Status.State.ENDED);
    assertThat(last.perclos()).isCloseTo(0.25, within(0.01));
    assertThat(last.dozes()).isEqualTo(1);
  }

  @Property(seed = "3", tries = 30)
  void chunkSizeAndBatchSizeChangeNothing(
      @ForAll @IntRange(min = 100, max = 1100) int rateHz,
      @ForAll @IntRange(min = 1, max = 3000) int maxChunk,
      @ForAll @IntRange(min = 1, max = 300) int batchHops,
      @ForAll long seed) {
    var sketch = new Sketch(22, rateHz).doze(3, 3.5, 5, 5).blink(7).doze(9, 9.5, 11, 17);
    var random = new Random(seed);

    assertThat(everything(sketch.chunks(() -> 1 + random.nextInt(maxChunk)), batchHops))
        .isEqualTo(everything(sketch.chunks(() -> Integer.MAX_VALUE / 2), 256));
  }

  /** Every finding, and every score to the last bit. */
  private static List<Object> everything(List<Chunk> chunks, int batchHops) {
    List<Float> scores = new ArrayList<>();
    List<EyeState> tracked = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    var detector =
        new Detector(
            chunks.get(0).session(),
            Sketch.SCORER,
            batchHops,
            scored -> {
              for (int hop = 0; hop < scored.strip().hops(); hop++) {
                for (Task task : Task.values()) {
                  scores.add(scored.scores(task)[hop]);
                }
              }
            },
            (eyes, hop) -> tracked.add(eyes),
            findings::add);
    chunks.forEach(detector::accept);
    assertThat(findings).filteredOn(Episode.class::isInstance).hasSize(2);
    return List.of(scores, tracked, findings);
  }
}
