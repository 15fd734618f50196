package dozewatch.detection.episode;

import static dozewatch.detection.episode.Question.Outcome.ANSWERED_BY_BLINKS;
import static dozewatch.detection.episode.Question.Outcome.ANSWERED_BY_KEY;
import static dozewatch.detection.episode.Question.Outcome.PENDING;
import static dozewatch.detection.episode.Question.Outcome.UNANSWERED;
import static dozewatch.detection.episode.Question.Outcome.WITHDRAWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Session;
import dozewatch.detection.episode.Question.Cause;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuestionerTest {
  private static final Rules RULES = new Rules(new StartRule(3, 10, 3), new StartRule(-1, 2, 3));
  private static final float UNSURE = -2;
  private static final float OPEN = -6;
  private static final int TELLS_OF_CHIMES = 4;
  private static final int CHIMES = 12;

  /** A driver whose tracker says what the test wants. */
  private static final class Driver {
    final List<Finding> findings = new ArrayList<>();
    final Judge.Pass pass =
        new Judge(new Session("anna", "s", 0, 100, false), new SignalWatch())
        .new Pass(RULES, "", findings::add);
    LongFunction<CabInput> cab = at -> CabInput.key(false);
    LongPredicate blinks = at -> false;
    long hop;

    Driver keys(LongPredicate isDown) {
      cab = at -> CabInput.key(isDown.test(at));
      return this;
    }

    Driver answering() {
      return keys(at -> at == lastAskedHop() + 15);
    }

    long lastAskedHop() {
      for (int i = findings.size() - 1; i >= Math.max(0, findings.size() - 20); i--) {
        if (findings.get(i) instanceof Question question && question.outcome() == PENDING) {
          return Strip.hopsIn(question.at());
        }
      }
      return Integer.MIN_VALUE;
    }

    Driver hold(float odds, double seconds) {
      for (int i = 0; i < Strip.hopsIn(seconds); i++) {
        pass.moveTo(++hop);
        var seen = new EyeState(odds, odds, 0, 1, blinks.test(hop));
        pass.judge(seen, new Scores(0, 0, 0), cab.apply(hop));
      }
      return this;
    }

    <T> List<T> all(Class<T> type) {
      return findings.stream().filter(type::isInstance).map(type::cast).toList();
    }

    List<Question> settled() {
      return all(Question.class).stream().filter(asked -> asked.outcome() != PENDING).toList();
    }
  }

  @Test
  void aMinuteWithNoSignAsksAndSilenceStartsADozeThatEscalates() {
    Driver driver = new Driver().hold(OPEN, 80);

    assertThat(driver.all(Question.class))
        .map(Question::at, Question::cause, Question::outcome)
        .containsExactly(
            tuple(60.1, Cause.NO_SIGN, PENDING), tuple(60.1, Cause.NO_SIGN, UNANSWERED));
    assertThat(driver.all(Alert.class))
        .map(Alert::kind, Alert::at)
        .containsExactly(
            tuple(Alert.Kind.EYES_CLOSED, 63.1),
            tuple(Alert.Kind.CLOSED_3S, 63.6),
            tuple(Alert.Kind.CLOSED_6S, 66.6));
    assertThat(driver.settled().get(0).episodeId())
        .contains(driver.all(Alert.class).get(0).episodeId());
  }

  @Test
  void aSessionWithNoKeyAndADriverWhoBlinksAreNeverAsked() {
    Driver recording = new Driver();
    recording.cab = at -> CabInput.NONE;
    Driver blinking = new Driver();
    blinking.blinks = at -> at % 40 == 0;

    assertThat(recording.hold(1, 600).findings).allMatch(Status.class::isInstance);
    assertThat(blinking.hold(OPEN, 600).findings).allMatch(Status.class::isInstance);
  }

  @Test
  void aDriverWhoNeverBlinksDrivesAllDayByAnswering() {
    Driver driver = new Driver().answering().hold(UNSURE, 10 * 3600);

    assertThat(driver.all(Alert.class)).isEmpty();
    assertThat(driver.settled()).hasSizeBetween(580, 600).allMatch(Question::isAnswered);
    assertThat(driver.all(Status.class)).anyMatch(status -> status.state() == Status.State.AWAKE);
  }

  @Test
  void itTakesTwoBlinksAfterTheChime() {
    for (List<Long> blinks : List.of(List.of(615L), List.of(603L, 615L), List.of(612L, 618L))) {
      Driver driver = new Driver();
      driver.blinks = blinks::contains;

      assertThat(driver.hold(UNSURE, 64).settled())
          .map(Question::outcome)
          .containsExactly(blinks.get(0) == 612 ? ANSWERED_BY_BLINKS : UNANSWERED);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 10, 20, 29, 50, 102, 203})
  void aKeyThatIsHeldOrTappedInRhythmAnswersNothing(int everyHops) {
    Driver driver = new Driver().keys(at -> at % everyHops == 0).hold(UNSURE, 200);

    assertThat(driver.settled()).map(Question::outcome).containsExactly(UNANSWERED);
    assertThat(driver.all(Episode.class)).isEmpty();
  }

  @Property(seed = "1", tries = 100)
  void unevenTappingAnswersNothingEither(@ForAll long seed) {
    var random = new Random(seed);
    List<Long> taps = new ArrayList<>(List.of(400L));
    while (taps.get(taps.size() - 1) < 700) {
      taps.add(taps.get(taps.size() - 1) + 2 + random.nextInt(38));
    }

    assertThat(new Driver().keys(taps::contains).hold(UNSURE, 70).settled())
        .map(Question::outcome)
        .containsExactly(UNANSWERED);
  }

  @Test
  void aStrayPressNeitherAnswersNorSpoilsTheAnswer() {
    assertThat(new Driver().keys(at -> at == 599).hold(UNSURE, 64).settled())
        .map(Question::outcome)
        .containsExactly(UNANSWERED);
    assertThat(new Driver().keys(at -> at == 599 || at == 612).hold(UNSURE, 64).settled())
        .map(Question::outcome, Question::waitedS)
        .containsExactly(tuple(ANSWERED_BY_KEY, 1.2));
  }

  @Test
  void aLateAnswerEndsTheDozeUnlessTheEyesLookShutAndIsAskedForAgain() {
    Driver awake = new Driver().keys(at -> at == 650).hold(UNSURE, 76);
    Driver asleep = new Driver().keys(at -> at == 650).hold(UNSURE, 64).hold(5, 12);

    assertThat(awake.all(Episode.class)).map(Episode::sd).containsExactly(60.0);
    assertThat(awake.all(Question.class)).map(Question::at).containsExactly(60.1, 60.1, 75.1);
    assertThat(asleep.all(Episode.class)).isEmpty();
  }

  @Test
  void answersRaiseTheBarForQuestionsWithinBoundsAndItSinksAgain() {
    Driver taught = new Driver().answering().hold(1, 60);
    assertThat(taught.settled()).hasSizeBetween(2, 3);
    assertThat(taught.hold(OPEN, 3600).findings).noneMatch(Alert.class::isInstance);

    // A minute's questions keep the bar at its top, and blinks let it sink.
    assertThat(asksOnEvidence(taught, 2.9f)).isFalse();
    assertThat(asksOnEvidence(taught, 3.4f)).isTrue();
    taught.blinks = at -> at % 40 == 0;
    taught.hold(OPEN, 2400).blinks = at -> false;
    assertThat(asksOnEvidence(taught, 0)).isTrue();
  }

  private static boolean asksOnEvidence(Driver driver, float odds) {
    driver.findings.clear();
    return driver.hold(odds, 12).settled().stream().anyMatch(q -> q.cause() == Cause.WEAK_EVIDENCE);
  }

  @Test
  void answersNeverMoveTheBarForAlarms() {
    Driver taught = new Driver().answering().hold(OPEN, 590).keys(at -> false).hold(7, 2);
    Driver unasked = new Driver();
    unasked.cab = at -> CabInput.NONE;

    assertThat(taught.all(Alert.class).get(0).at())
        .isCloseTo(unasked.hold(OPEN, 590).hold(7, 2).all(Alert.class).get(0).at(), within(1e-9));
    assertThat(taught.settled()).last().extracting(Question::outcome).isEqualTo(WITHDRAWN);
  }

  /** As when the job has started afresh after an outage, and the cab has not. */
  @Test
  void theJobGoesByTheChimesThatTheDriverHeard() {
    Driver driver = new Driver();
    driver.cab =
        at ->
            new CabInput(
                CabInput.key(at == 665).bits()
                    | (at == 650 || at == 1267 ? CHIMES : TELLS_OF_CHIMES));

    assertThat(driver.hold(UNSURE, 130).settled())
        .map(Question::at, Question::cause, Question::outcome)
        .containsExactly(
            tuple(60.1, Cause.NO_SIGN, WITHDRAWN),
            tuple(65.1, Cause.CAB, ANSWERED_BY_KEY),
            tuple(126.6, Cause.NO_SIGN, UNANSWERED));
  }
}
