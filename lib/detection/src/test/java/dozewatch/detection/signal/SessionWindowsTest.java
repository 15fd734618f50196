package dozewatch.detection.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Chunk;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.Sketch;
import dozewatch.detection.signal.SessionWindows.Arrival;
import dozewatch.detection.signal.Strip.Sequel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class SessionWindowsTest {
  /** Each hop and each sequel as text, with a checkpoint and a restore after every chunk. */
  private static List<String> windows(List<Chunk> chunks) throws IOException {
    List<String> seen = new ArrayList<>();
    var windows = new SessionWindows(chunks.get(0).session());
    for (Chunk chunk : chunks) {
      windows.accept(chunk, strip -> describe(strip, seen));
      windows =
          RoundTrip.of(windows::writeTo, in -> SessionWindows.read(in, SessionWindows.FORMAT));
    }
    return seen;
  }

  private static void describe(Strip strip, List<String> seen) {
    for (int hop = 0; hop < strip.hops(); hop++) {
      seen.add(describe(strip.firstHop() + hop, strip.veog().samples(), strip.veog().end(hop)));
    }
    if (strip.then() != Sequel.CONTINUES) {
      seen.add(strip.then().name());
    }
  }

  private static String describe(long hop, float[] samples, int end) {
    return hop + ":" + Arrays.hashCode(Arrays.copyOfRange(samples, end - 150, end));
  }

  @Property(seed = "1", tries = 30)
  void mendingWorksAtEveryRateWhateverTheChunksAndRestarts(
      @ForAll @DoubleRange(min = 100, max = 2048) double rateHz, @ForAll long seed)
      throws IOException {
    var random = new Random(seed);
    double everyS = 0.6 + 0.5 * random.nextDouble();
    var sketch = new Sketch(30, rateHz);
    sketch.add(sketch.veog, t -> 20_000);
    float[] clean = Resampler.from(rateHz).resample(sketch.veog);
    switch (random.nextInt(3)) {
      case 0 -> sketch.add(sketch.veog, t -> (t + 0.3) % everyS < 0.015 ? 1500 : 0);
      case 1 ->
          sketch.add(sketch.veog, t -> 300 * Math.exp(-Math.pow((t % everyS - 0.3) / 0.02, 2)));
      default -> sketch.set(sketch.veog, 25, 25.05, t -> 0);
    }

    var windows = new SessionWindows(sketch.session);
    for (Chunk chunk : sketch.chunks()) {
      windows.accept(
          chunk,
          strip -> {
            for (int hop = 0;
                hop < strip.hops() && strip.firstHop() > 200 && strip.firstHop() < 290;
                hop++) {
              int from = (int) (strip.firstHop() + hop - 1) * 10;
              assertThat(strip.veog().newest(hop))
                  .containsExactly(Arrays.copyOfRange(clean, from, from + 10), within(80f));
            }
          });
    }
    assertThat(windows(sketch.chunks(() -> random.nextInt(700))))
        .isEqualTo(windows(sketch.chunks(() -> 1 << 20)));
  }

  @Property(seed = "1", tries = 150)
  void wildSamplesAndGapsGiveFiniteWindows(
      @ForAll @DoubleRange(min = 100, max = 4096) double rateHz, @ForAll long seed) {
    var random = new Random(seed);
    var sketch = new Sketch(15, rateHz);
    float[] wild = {0, Float.NaN, 250, 250, 250, -900, 9e6f, Float.MAX_VALUE};
    int kinds = 3 + random.nextInt(6);
    for (double at = 0; at < 14.5; at += 0.4 * random.nextDouble()) {
      float uv = wild[random.nextInt(kinds)];
      sketch.set(sketch.veog, at, at + 0.04 * random.nextDouble(), t -> uv);
    }
    var windows = new SessionWindows(sketch.session);
    List<Strip> strips = new ArrayList<>();

    sketch
        .chunksWithout(7, 7 + 2 * random.nextDouble())
        .forEach(chunk -> windows.accept(chunk, strips::add));

    assertThat(strips)
        .hasSizeGreaterThan(50)
        .allMatch(
            strip ->
                IntStream.range(0, strip.veog().samples().length)
                    .allMatch(i -> Float.isFinite(strip.veog().samples()[i])));
  }

  @Property(seed = "1", tries = 60)
  void streamingEqualsResamplingTheWhole(
      @ForAll @DoubleRange(min = 100, max = 4096) double rateHz, @ForAll long seed)
      throws IOException {
    var random = new Random(seed);
    var sketch = new Sketch(2 + 8 * random.nextDouble(), rateHz);
    float[] whole = Resampler.from(rateHz).resample(sketch.veog);
    List<String> expected = new ArrayList<>();
    for (int hop = 15; hop * 10 <= whole.length; hop++) {
      expected.add(describe(hop, whole, hop * 10));
    }
    expected.add("END");
    int longest = 1 << (4 + random.nextInt(12));

    assertThat(windows(sketch.chunks(() -> random.nextInt(longest)))).isEqualTo(expected);
  }

  @Property(seed = "2", tries = 60)
  void duplicatesOverlapsAndReorderingChangeNothing(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    var sketch = new Sketch(6, 250);
    List<Chunk> clean = sketch.chunks();
    List<Chunk> otherCut = sketch.chunks(() -> 37);
    List<Chunk> dirty = new ArrayList<>();
    for (int from = 0; from < clean.size(); from += 6) {
      List<Chunk> group = new ArrayList<>(clean.subList(from, from + 6));
      group.add(clean.get(random.nextInt(from + 6)));
      group.add(otherCut.get(from * 25 / 37));
      Collections.shuffle(group, random);
      dirty.addAll(group);
    }

    assertThat(windows(dirty)).isEqualTo(windows(clean));
  }

  @Test
  void aShortGapIsBridgedAndALongOneRestartsTheWindowsOnTheSameGrid() throws IOException {
    List<Chunk> chunks = new ArrayList<>(new Sketch(20, 250).chunks());
    List<String> clean = windows(chunks);
    chunks.subList(100, 130).clear();
    chunks.subList(40, 45).clear();

    List<String> seen = windows(chunks);

    int gap = seen.indexOf("GAP");
    assertThat(gap).isEqualTo(100 - 15 + 1);
    assertThat(seen.get(gap + 1)).startsWith("145:");
    assertThat(clean).endsWith(seen.subList(gap + 3, seen.size()).toArray(String[]::new));
  }

  @Test
  void oneChunkWithAWildIndexCostsNothing() throws IOException {
    List<Chunk> chunks = new ArrayList<>(new Sketch(6, 250).chunks());
    List<String> clean = windows(chunks);
    chunks.add(
        20, new Chunk(chunks.get(0).session(), 9_000_000, new float[999], new float[999], false));

    assertThat(windows(chunks)).isEqualTo(clean);
  }

  @Test
  void tellsHowEachChunkArrived() {
    List<Chunk> chunks = new Sketch(0.3, 250).chunks();
    var windows = new SessionWindows(chunks.get(0).session());
    Chunk beyond = new Sketch(1, 250).chunks().get(5);

    assertThat(List.of(chunks.get(1), chunks.get(0), chunks.get(1), chunks.get(2), beyond))
        .map(chunk -> windows.accept(chunk, strip -> {}))
        .containsExactly(
            Arrival.EARLY,
            Arrival.IN_ORDER,
            Arrival.DUPLICATE,
            Arrival.IN_ORDER,
            Arrival.AFTER_END);
  }
}
