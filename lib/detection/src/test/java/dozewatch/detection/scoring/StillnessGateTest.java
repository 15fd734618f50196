package dozewatch.detection.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Sketch;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StillnessGateTest {
  @ParameterizedTest
  @ValueSource(floats = {0.4f, 1, 3})
  void skipsOnlyWindowsWithNoEdge(float gain) {
    var sketch =
        new Sketch(40, 100).blink(3).doze(6, 6.5, 9, 9).closed(14, 16).doze(20, 20.5, 23, 32);
    for (int i = 0; i < sketch.veog.length; i++) {
      sketch.veog[i] *= gain;
    }
    List<Strip> strips = new ArrayList<>();
    var windows = new SessionWindows(sketch.session);
    sketch.chunks(() -> 700).forEach(chunk -> windows.accept(chunk, strips::add));
    long before = Sketch.SCORER.windowsScored();
    List<ScoredStrip> scored = Sketch.SCORER.score(strips);
    assertThat(Sketch.SCORER.windowsScored() - before).isLessThan(3 * 386);

    int edges = 0;
    for (Task task : List.of(Task.RISING, Task.FALLING)) {
      try (var classifier =
          new Classifier(ModelLibrary.shipped().fallback().model(task), Placement.CPU)) {
        for (ScoredStrip strip : scored) {
          Strip.ChannelWindows veog = strip.strip().veog();
          for (int hop = 0; hop < strip.strip().hops(); hop++) {
            classifier.add(veog.samples(), veog.end(hop));
            float ungated = classifier.take()[0];
            if (ungated > 0.5) {
              assertThat(strip.scores(task)[hop]).isCloseTo(ungated, within(1e-6f));
              edges++;
            }
          }
        }
      }
    }
    assertThat(edges).isGreaterThanOrEqualTo(6);
  }
}
