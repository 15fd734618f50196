package dozewatch.detection.episode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Policy;
import dozewatch.detection.Sketch;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.signal.Strip;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceSumTest {
  private static final StartRule RULE = new StartRule(3, 2, 4);
  private static final Edge SURE = new Edge(0, Policy.SURE_RISE_ODDS);
  private static final double NEVER = 600;

  /** A driver whose tracker says what the test wants. */
  private static final class Driver {
    final EvidenceSum sum = new EvidenceSum();

    Driver hold(float odds, double seconds, Edge rise) {
      for (int i = 0; i < Strip.hopsIn(seconds); i++) {
        sum.add(new EyeState(odds, odds, 0, 1, false), rise, RULE);
      }
      return this;
    }

    /** Every four seconds. */
    Driver blink(float odds, int seconds) {
      for (int s = 0; s < seconds; s += 4) {
        hold(odds, 3.9, null).sum.add(new EyeState(odds, odds, 0, 1, true), null, RULE);
      }
      return this;
    }

    double secondsToAlarm(float odds, Edge rise) {
      int hops = 0;
      for (; !sum.showsShut(RULE) && hops < Strip.hopsIn(NEVER); hops++) {
        hold(odds, 0.1, rise);
      }
      return Strip.seconds(hops);
    }
  }

  @ParameterizedTest
  @CsvSource({"13, 0.1", "5, 0.35", "3.1, 19", "2.9, 600"})
  void strongEvidenceAlarmsAtOnceAndWeakEvidenceLater(float odds, double seconds) {
    assertThat(new Driver().secondsToAlarm(odds, null)).isCloseTo(seconds, within(0.11));
  }

  @Test
  void aRisingEdgeKicksByHowSureItIs() {
    assertThat(new Driver().secondsToAlarm(0, SURE)).isCloseTo(1.2, within(0.11));
    assertThat(new Driver().secondsToAlarm(2, new Edge(0, SURE.odds() / 2)))
        .isCloseTo(1.2, within(0.11));
    assertThat(new Driver().secondsToAlarm(4, new Edge(0, -2))).isCloseTo(1.2, within(0.11));
  }

  @Test
  void openEyesThatLookRatherShutRaiseTheBarOnlyOnceBlinksVouchForThem() {
    assertThat(new Driver().hold(-1, 600, null).secondsToAlarm(6, null)).isLessThan(0.3);
    assertThat(new Driver().blink(-1, 600).secondsToAlarm(6, null)).isCloseTo(1.2, within(0.2));
    assertThat(new Driver().blink(-1, 600).hold(-6, 60, null).secondsToAlarm(6, null))
        .isLessThan(0.3);
  }

  /** It showed by its edge, or by odds for shut, though too little for an alarm. */
  @Property(seed = "1", tries = 200)
  void aMissedClosureNeverRaisesTheBar(@ForAll long seed) {
    var random = new Random(seed);
    float open = -6 + 5.5f * random.nextFloat();
    Driver spared = new Driver().blink(open, 120);
    Driver missed = new Driver().blink(open, 120);

    for (int closures = 1 + random.nextInt(20); closures > 0; closures--) {
      boolean hasEdge = random.nextBoolean();
      missed.hold(hasEdge ? open : 0.1f, 1, hasEdge ? new Edge(0, 1) : null);
      missed.hold(open + (2.9f - open) * random.nextFloat(), 30 * random.nextDouble(), null);
      missed.blink(open, 4);
    }

    assertThat(missed.sum.showsShut(RULE)).isFalse();
    assertThat(missed.secondsToAlarm(5.7f, null))
        .isLessThanOrEqualTo(spared.secondsToAlarm(5.7f, null));
  }

  /** Through the shipped models. The missed closures have faint edges and faint alpha. */
  @Test
  void missedClosuresDoNotDelayTheNextAlert() {
    var spared = new Sketch(400, 100).blinking(2, 379).doze(380, 380.5, 386, 386);
    var missed = new Sketch(400, 100).blinking(2, 60).doze(380, 380.5, 386, 386);
    for (int at = 60; at < 360; at += 20) {
      double sd = at;
      missed.add(missed.veog, t -> t > sd && t < sd + 6 ? 45 : 0);
      missed.add(missed.eeg, t -> t > sd && t < sd + 6 ? 3 * Math.sin(2 * Math.PI * 10 * t) : 0);
      missed.blinking(at + 8, at + 20);
    }
    missed.blinking(362, 379);

    // The tracker remembers another past, which may move its odds by a hop either way.
    assertThat(missed.find(Alert.class).get(0).at())
        .isBetween(380.0, spared.find(Alert.class).get(0).at() + 0.11);
  }
}
