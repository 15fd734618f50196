package dozewatch.vigilance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.Sketch;
import dozewatch.detection.scoring.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SessionLevelsTest {
  private static final Estimators WITHOUT_BASELINE =
      new Estimators(
          List.of(EstimatorModel.readAll(List.of("default")).get(0).predecessor().orElseThrow()),
          Placement.CPU);

  /** With a checkpoint and a restore after every chunk. */
  private static List<EstimatorInput> windows(List<Chunk> chunks) throws IOException {
    List<EstimatorInput> windows = new ArrayList<>();
    var levels = new SessionLevels();
    for (Chunk chunk : chunks) {
      levels.accept(chunk, WITHOUT_BASELINE, windows::add, notice -> {});
      levels = RoundTrip.of(levels::writeTo, in -> SessionLevels.read(in, SessionLevels.FORMAT));
    }
    return windows;
  }

  @Property(seed = "1", tries = 20)
  void chunkSizeAndRestoresChangeNothing(
      @ForAll @IntRange(min = 100, max = 1000) int rateHz, @ForAll long seed) throws IOException {
    var random = new Random(seed);
    var sketch = new Sketch(12, rateHz);

    assertThat(windows(sketch.chunks(() -> random.nextInt(300))))
        .hasSize(4)
        .usingRecursiveComparison()
        .isEqualTo(windows(sketch.chunks(() -> 1 << 20)));
  }

  @Test
  void aWindowIsTheLatestSignalInOrderWithoutItsOffset() throws IOException {
    var sketch = new Sketch(9, 200);
    sketch.set(sketch.eeg, 0, 9, t -> 90_000 + Math.sin(60 * t) + (t >= 5 && t < 5.05 ? 200 : 0));

    float[] window = windows(sketch.chunks()).get(1).values();

    assertThat(window[202]).isGreaterThan(150);
    assertThat(Math.abs(window[0]) + Math.abs(window[190])).isLessThan(5);
  }

  @Test
  void aNetworkWithAnotherInputIsRefused() {
    EstimatorModel shipped = WITHOUT_BASELINE.all().get(0).model();
    byte[] renamed =
        new String(shipped.file(), ISO_8859_1).replace("windows", "spectra").getBytes(ISO_8859_1);
    var other =
        new EstimatorModel(
            "other", "1", shipped.kind(), shipped.inputSpec(), shipped.labels(), renamed);

    assertThatThrownBy(() -> other.open(Placement.CPU))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("an input \"windows\"");
  }

  @Test
  void noLevelComesFromMillivolts() throws IOException {
    var sketch = new Sketch(9, 100).alpha(2, 7);
    for (int i = 0; i < sketch.eeg.length; i++) {
      sketch.eeg[i] /= 1000;
    }

    assertThat(windows(sketch.chunks())).isEmpty();
  }

  @Test
  void noLevelComesFromAGapOrADeadChannel() throws IOException {
    var sketch = new Sketch(24, 100);
    List<Chunk> chunks = new ArrayList<>(sketch.set(sketch.eeg, 15.5, 17.5, t -> 0).chunks());
    chunks.subList(40, 70).clear();

    assertThat(windows(chunks))
        .map(EstimatorInput::atS)
        .containsExactly(3.0, 12.0, 15.0, 21.0, 24.0);
  }
}
