package dozewatch.detection.episode;

import static dozewatch.detection.Policy.OWN_RANGE_ODDS;
import static dozewatch.detection.Policy.OWN_START_ODDS;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Sketch;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OwnThresholdTest {
  private static final float LOWEST = 5;
  private static final float AT_FIRST = LOWEST + OWN_START_ODDS;
  private static final float HIGHEST = LOWEST + OWN_RANGE_ODDS;
  private static final float CALM = -5;

  private final OwnThreshold threshold = new OwnThreshold();

  private void hold(float odds, double seconds) {
    for (int i = 0; i < Strip.hopsIn(seconds); i++) {
      threshold.add(new EyeState(odds, odds, 0, 1, false), 0);
    }
  }

  private void blink() {
    threshold.add(new EyeState(CALM, CALM, 0, 1, true), 0);
  }

  private void blinkCalmly(int seconds) {
    for (int s = 0; s < seconds; s += 4) {
      hold(CALM, 3.9);
      blink();
    }
  }

  private float odds() {
    return threshold.odds(LOWEST);
  }

  @Test
  void calmEyesLowerItOnlyOnceBlinksVouchForThem() {
    hold(CALM, 600);
    assertThat(odds()).isEqualTo(AT_FIRST);

    blinkCalmly(20);
    assertThat(odds()).isStrictlyBetween(LOWEST, AT_FIRST);

    blinkCalmly(120);
    assertThat(odds()).isEqualTo(LOWEST);
  }

  @Test
  void aBriefPeakBetweenBlinksRaisesItUntilItIsForgotten() {
    blinkCalmly(120);
    hold(4.5f, 0.5);
    blink();
    assertThat(odds()).isEqualTo(HIGHEST);

    hold(CALM, 900);
    assertThat(odds()).isEqualTo(LOWEST);
  }

  @Test
  void aClosureThatWasMissedTeachesNothing() {
    blinkCalmly(120);
    hold(4, 3);
    blinkCalmly(8);

    assertThat(odds()).isEqualTo(LOWEST);
  }

  @Test
  void aPeakBesideAFaultOrAfterADozeTeachesNothing() {
    blinkCalmly(120);
    for (Runnable event : List.<Runnable>of(threshold::onFault, threshold::onDoze)) {
      hold(4.5f, 0.5);
      event.run();
      blinkCalmly(8);
    }
    hold(4.5f, 0.5);
    blink();

    assertThat(odds()).isEqualTo(LOWEST);
  }

  @Property(seed = "1", tries = 100)
  void itStaysWithinItsBounds(@ForAll long seed) {
    var random = new Random(seed);
    var own = new OwnThreshold();
    for (int hop = 0; hop < 3000; hop++) {
      float odds = (float) (6 * random.nextGaussian());
      own.add(new EyeState(odds, odds, 0, 1, random.nextInt(30) == 0), 3 * random.nextFloat());
      assertThat(own.odds(LOWEST)).isBetween(LOWEST, HIGHEST);
    }
  }

  /** Through the shipped models. Every other doze is too faint to be sure of. */
  @Test
  void anHourOfRepeatedDozesDoesNotRaiseIt() {
    var alert = new Sketch(120, 100).blinking(2, 120);
    var drowsy = new Sketch(40, 100).blinking(1, 9).doze(10, 10.5, 14, 14).blinking(16, 28);
    drowsy.add(drowsy.veog, t -> t > 30 && t < 31.3 ? 150 : 0).alpha(30.5, 31.3).blinking(33, 40);
    var sketch = new Sketch(120 + 3600, 100);
    for (int i = 0; i < sketch.veog.length; i++) {
      Sketch part = i < alert.veog.length ? alert : drowsy;
      sketch.veog[i] = part.veog[i % part.veog.length];
      sketch.eeg[i] = part.eeg[i % part.eeg.length];
    }
    List<Strip> strips = new ArrayList<>();
    var windows = new SessionWindows(sketch.session);
    sketch.chunks(() -> 100).forEach(chunk -> windows.accept(chunk, strips::add));
    var monitor = new SessionMonitor(sketch.session);
    ModelLibrary models = Sketch.SCORER.library();
    List<Finding> findings = new ArrayList<>();
    List<Float> whileDrowsy = new ArrayList<>();

    for (var scored : Sketch.SCORER.score(strips)) {
      monitor.accept(scored, models, findings::add);
      if (scored.strip().lastSampleS() > 120) {
        whileDrowsy.add(monitor.alarmOdds(LOWEST));
      }
    }

    assertThat(findings).filteredOn(Episode.class::isInstance).hasSizeGreaterThanOrEqualTo(90);
    assertThat(whileDrowsy).hasSizeGreaterThan(3000).containsOnly(LOWEST);
  }
}
