package dozewatch.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.cli.Outcome;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.EndReason;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.ChunkReader;
import dozewatch.recordings.drive.Drive;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real recordings, cut and harmed, through the shipped models. These never saw the onset. */
class RealSignalTest {
  private static final String SLEEPER = "people/sleep/cosleep-p1_onset";

  static Sketch read(String name) {
    Drive drive = Recordings.drive(RealData.path(name + ".mat"), ReadOptions.NONE, warning -> {});
    try (ChunkReader reader = drive.chunks(drive.durationS() + 1)) {
      Chunk whole = reader.next();
      return new Sketch(whole.veog(), whole.eeg(), drive.session().rateHz());
    }
  }

  /** From {@code fromS} on, for {@code seconds}. The part from {@code turnS} goes to and fro. */
  private static Sketch played(Sketch real, int fromS, int turnS, int toS, int seconds) {
    int rate = (int) real.session.rateHz();
    int turn = turnS * rate;
    int span = (toS - turnS) * rate - 1;
    float[] veog = new float[seconds * rate];
    float[] eeg = new float[veog.length];
    for (int i = 0; i < veog.length; i++) {
      int at = fromS * rate + i;
      at = at < turn ? at : turn + span - Math.abs((at - turn) % (2 * span) - span);
      veog[i] = real.veog[at];
      eeg[i] = real.eeg[at];
    }
    return new Sketch(veog, eeg, rate);
  }

  /** The alpha fades at 196 s. A doze that starts after that ends its epoch at a later burst. */
  @ParameterizedTest
  @CsvSource({"true, 50, 204", "false, 90, 212"})
  void aSleeperMetWithShutEyesIsWarnedOfAndStaysInOneDoze2(
      boolean asked, double latestAlertS, double latestEaS) {
    List<Chunk> plain = played(read(SLEEPER), 150, 150, 246, 96).chunks();
    List<Chunk> chunks = asked ? Sketch.withKey(plain) : plain;

    Episode episode = Sketch.find(Episode.class, chunks).get(0);

    assertThat(Sketch.find(Alert.class, chunks).get(0).at()).isLessThan(latestAlertS);
    assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
    assertThat(150 + episode.ea()).isBetween(194.0, latestEaS);
    assertThat(150 + episode.ed()).isGreaterThanOrEqualTo(235);
    assertThat(Sketch.find(Status.class, chunks))
        .noneMatch(status -> 150 + status.at() < 235 && status.state() == Status.State.AWAKE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lode-DL019_night02", "lode-DL030_night03", "lode-DL049_night06"})
  void aRealClosureGoesOnThroughRealSleep(String name) {
    Sketch closure = read("closures/boston-p1");
    Sketch sleep = read("people/sleep/" + name);
    int seam = (int) (58 * closure.session.rateHz());
    var joined =
        new Sketch(
            joined(closure.veog, seam, sleep.veog),
            joined(closure.eeg, seam, sleep.eeg),
            sleep.session.rateHz());

    assertThat(joined.find(Episode.class))
        .last()
        .satisfies(
            episode -> {
              assertThat(episode.sd()).isCloseTo(44.9, within(0.5));
              assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
              assertThat(episode.endReason()).isEqualTo(EndReason.SESSION_ENDED);
            });
    assertThat(sleep.find(Status.class)).noneMatch(s -> s.state() == Status.State.AWAKE);
  }

  /** With no jump at the seam. */
  private static float[] joined(float[] first, int seam, float[] second) {
    float[] whole = Arrays.copyOf(first, seam + second.length);
    for (int i = 0; i < second.length; i++) {
      whole[seam + i] = second[i] - second[0] + first[seam - 1];
    }
    return whole;
  }

  @Test
  void aMuscleBurstDoesNotEndTheAlpha() {
    assertThat(read(SLEEPER).find(Episode.class))
        .filteredOn(episode -> episode.sd() < 100 && episode.ed() > 200)
        .singleElement()
        .satisfies(episode -> assertThat(episode.ea()).isBetween(194.0, 204.0));
  }

  @Test
  void aDozeGoesOnThroughAGapOfThreeSeconds() {
    List<Chunk> chunks = read("closures/boston-p1").chunksWithout(82, 85);

    Episode episode =
        Sketch.find(Episode.class, chunks).stream().filter(e -> e.ed() > 77).toList().get(0);

    assertThat(episode.sd()).isCloseTo(75.5, within(0.5));
    assertThat(episode.ed()).isCloseTo(90.2, within(0.5));
    assertThat(Sketch.find(Alert.class, chunks))
        .filteredOn(alert -> alert.episodeId().equals(episode.id()))
        .extracting(Alert::kind)
        .containsOnlyOnce(Alert.Kind.SIGNAL_LOST);
  }

  /** Once with the alpha going on, and once with nothing but the sleep after it. */
  @ParameterizedTest
  @CsvSource({"people/closed/mumtaz-p27_closed, 10, 10, 290", SLEEPER + ", 150, 200, 233"})
  void aDozeGoesOnPastTwelveMinutes(String name, int fromS, int turnS, int toS) {
    assertThat(played(read(name), fromS, turnS, toS, 900).find(Episode.class))
        .singleElement()
        .satisfies(
            episode -> {
              assertThat(episode.sd()).isLessThan(15);
              assertThat(episode.endReason()).isEqualTo(EndReason.SESSION_ENDED);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"eegmmidb-p034_R04", "mumtaz-p02_open"})
  void blinksWithOpenEyedAlphaAreNoDozeAndNotInverted(String name) {
    Sketch sketch = read("people/open/" + name);
    assertThat(sketch.find(Episode.class)).isEmpty();
    assertThat(sketch.find(Status.class)).noneMatch(Status::veogInverted);

    IntStream.range(0, sketch.veog.length).forEach(i -> sketch.veog[i] *= -1);

    assertThat(sketch.find(Status.class)).anyMatch(Status::veogInverted);
  }

  @Test
  void twoPlainBlinksShowAnInvertedVeog() {
    Sketch sketch = read("closures/tutorial-p1-run2");
    IntStream.range(0, sketch.veog.length).forEach(i -> sketch.veog[i] *= -1);

    assertThat(sketch.find(Status.class)).allMatch(s -> s.veogInverted() == s.at() > 24.5);
  }

  /** The gap hides the only two blinks, which leaves the openings to speak for the polarity. */
  @Test
  void openingsThroughAHighPassAreNoInvertedBlinks() {
    Outcome outcome = Outcome.of("detect", RealData.path("headsets/gap_at_8s.xdf")).succeeded();

    assertThat(outcome.err()).contains("1 gap").doesNotContain("inverted");
  }

  @ParameterizedTest
  @CsvSource({
    "people/open/mumtaz-p02_open, 0, 50",
    "people/open/mumtaz-p02_open, 40, 50",
    "people/open/bissau-p35_open, 20, 50",
    "closures/boston-p1, 40, 60"
  })
  void aHeadsetOnTheSeatStaysBadSignal(String name, int fromS, int mainsHz) {
    Sketch sketch = read(name);
    var random = new Random(1);
    double rateHz = sketch.session.rateHz();
    for (float[] channel : List.of(sketch.veog, sketch.eeg)) {
      double[] drift = {channel[(int) (fromS * rateHz)]};
      sketch.set(
          channel,
          fromS,
          (channel.length - 1) / rateHz,
          t -> {
            drift[0] += 150 * random.nextGaussian() / Math.sqrt(rateHz);
            return drift[0] + 3000 * Math.sin(2 * Math.PI * mainsHz * t);
          });
    }

    assertThat(sketch.find(Status.class))
        .filteredOn(status -> status.at() >= fromS + 2 && status.state() != Status.State.ENDED)
        .isNotEmpty()
        .allMatch(status -> status.state() == Status.State.NO_SIGNAL)
        .allMatch(s -> s.veogQuality() == Quality.NOISY && s.eegQuality() == Quality.NOISY);
    assertThat(sketch.find(Alert.class)).noneMatch(alert -> alert.at() > fromS);
  }

  @ParameterizedTest
  @CsvSource({
    "people/open/mumtaz-p02_open, 50, 300, 1",
    "people/open/mumtaz-p16_open, 50, 2000, 10",
    "people/open/bissau-p35_open, 50, 100, 2",
    "eyes-open/S001R03, 60, 500, 5",
    "closures/boston-p1, 60, 1000, 40"
  })
  void aLooseElectrodeIsBadSignalAndHumAloneIsNot(
      String name, int mainsHz, double humUv, double noiseUv) {
    var random = new Random(1);
    DoubleUnaryOperator hum = t -> humUv * Math.sin(2 * Math.PI * mainsHz * t);
    for (boolean inVeog : List.of(true, false)) {
      Sketch loose = read(name);
      float[] channel = inVeog ? loose.veog : loose.eeg;
      double offset = channel[(int) (40 * loose.session.rateHz())];
      loose.set(
          channel, 40, 85, t -> offset + hum.applyAsDouble(t) + noiseUv * random.nextGaussian());

      assertThat(loose.find(Status.class))
          .filteredOn(status -> status.at() >= 50 && status.at() < 85)
          .isNotEmpty()
          .allMatch(s -> (inVeog ? s.veogQuality() : s.eegQuality()) == Quality.NOISY)
          .allMatch(status -> status.state() == Status.State.NO_SIGNAL);
    }
    for (int fromS : new int[] {0, 40}) {
      Sketch humming = read(name);
      for (float[] channel : Arrays.asList(humming.veog, humming.eeg)) {
        humming.add(channel, t -> t < fromS ? 0 : hum.applyAsDouble(t) / 2);
      }

      assertThat(humming.find(Status.class))
          .filteredOn(status -> status.at() >= 50 && status.at() < 85)
          .allMatch(s -> s.veogQuality() == Quality.GOOD && s.eegQuality() == Quality.GOOD);
    }
  }
}
