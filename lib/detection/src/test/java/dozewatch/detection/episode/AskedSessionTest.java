package dozewatch.detection.episode;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Question.Outcome;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Questions through the real models, on a driver who never blinks. */
class AskedSessionTest {
  private static List<Outcome> outcomes(List<Chunk> chunks) {
    return Sketch.find(Question.class, chunks).stream().map(Question::outcome).toList();
  }

  @Property(seed = "1", tries = 6)
  void theyDependOnNeitherChunksNorCheckpoints(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    var sketch = new Sketch(130, 100 + 200 * random.nextDouble());
    double[] presses = {20, 60.5 + 2 * random.nextDouble(), 127};
    List<Finding> findings = new ArrayList<>();
    var windows = new SessionWindows(sketch.session);
    var monitor = new SessionMonitor(sketch.session);

    for (Chunk chunk : Sketch.withKey(sketch.chunks(() -> 1 + random.nextInt(90)), presses)) {
      List<Strip> strips = new ArrayList<>();
      windows.accept(chunk, strips::add);
      for (ScoredStrip scored : Sketch.SCORER.score(strips)) {
        monitor.accept(
            RoundTrip.of(scored::writeTo, ScoredStrip::readFrom),
            Sketch.SCORER.library(),
            findings::add);
      }
      windows =
          RoundTrip.of(windows::writeTo, in -> SessionWindows.read(in, SessionWindows.FORMAT));
      monitor =
          RoundTrip.of(monitor::writeTo, in -> SessionMonitor.read(in, SessionMonitor.FORMAT));
    }

    List<Chunk> whole = Sketch.withKey(sketch.chunks(() -> 5000), presses);
    assertThat(findings)
        .anyMatch(Question.class::isInstance)
        .isEqualTo(Sketch.find(Finding.class, whole));
  }

  @Test
  void aGapWithdrawsTheQuestionAndItComesAgain() {
    List<Chunk> chunks = Sketch.withKey(new Sketch(85, 100).chunksWithout(61, 65));

    assertThat(outcomes(chunks))
        .containsExactly(Outcome.PENDING, Outcome.WITHDRAWN, Outcome.PENDING, Outcome.UNANSWERED);
  }

  @Test
  void theEndOfTheDriveWithdrawsIt() {
    assertThat(outcomes(Sketch.withKey(new Sketch(62, 100).chunks())))
        .containsExactly(Outcome.PENDING, Outcome.WITHDRAWN);
  }
}
