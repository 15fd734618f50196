package dozewatch.detection.episode;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.Sketch;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The episode logic under scores that no real model would give. */
class SessionMonitorTest {
  private static List<ScoredStrip> chaos(long seed) {
    var random = new Random(seed);
    var sketch = new Sketch(90, 100);
    for (int i = 0; i < 25; i++) {
      double at = 90 * random.nextDouble();
      sketch.closed(at, at + 0.2 + 3 * random.nextDouble()).blink(90 * random.nextDouble());
    }
    sketch.set(sketch.eeg, 60, 60 + random.nextInt(4), t -> Double.NaN);
    for (int i = 0; i < 10; i++) {
      double at = 90 * random.nextDouble();
      sketch.alpha(at, at + 8 * random.nextDouble());
    }
    List<Chunk> chunks = new ArrayList<>(sketch.chunks());
    chunks.subList(300, 300 + random.nextInt(30)).clear();
    List<Strip> strips = new ArrayList<>();
    var windows = new SessionWindows(sketch.session);
    chunks.forEach(chunk -> windows.accept(chunk, strips::add));

    List<ScoredStrip> scored = new ArrayList<>();
    boolean alpha = false;
    for (Strip strip : strips) {
      float[][] scores = new float[3][strip.hops()];
      for (int hop = 0; hop < strip.hops(); hop++) {
        alpha ^= random.nextInt(alpha ? 15 : 35) == 0;
        scores[0][hop] = alpha ? 0.99f : 0.01f;
        scores[1][hop] = random.nextInt(6) == 0 ? 1 - random.nextFloat() / 5 : 0;
        scores[2][hop] = random.nextInt(25) == 0 ? 1 - random.nextFloat() / 3 : 0;
      }
      scored.add(new ScoredStrip(strip, "chaos", scores[0], scores[1], scores[2]));
    }
    return scored;
  }

  private static List<Finding> findings(List<ScoredStrip> strips, boolean restoring)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    var monitor = new SessionMonitor(strips.get(0).strip().session());
    for (ScoredStrip strip : strips) {
      monitor.accept(
          RoundTrip.of(strip::writeTo, ScoredStrip::readFrom),
          Sketch.SCORER.library(),
          findings::add);
      if (restoring) {
        monitor =
            RoundTrip.of(monitor::writeTo, in -> SessionMonitor.read(in, SessionMonitor.FORMAT));
      }
    }
    return findings;
  }

  @Property(seed = "1", tries = 150)
  void episodesAreOrderedAndEachIsAnnouncedAndCleared(@ForAll long seed) throws IOException {
    List<Alert> pending = new ArrayList<>();
    double lastEd = 0;
    for (Finding finding : findings(chaos(seed), false)) {
      if (finding instanceof Alert alert) {
        pending.add(alert);
      } else if (finding instanceof Episode episode) {
        assertThat(List.of(lastEd, episode.sd(), episode.sa(), episode.ea(), episode.ed()))
            .isSorted();
        assertThat(pending)
            .extracting(Alert::kind)
            .startsWith(Alert.Kind.EYES_CLOSED)
            .endsWith(Alert.Kind.CLEARED)
            .filteredOn(kind -> kind != Alert.Kind.SIGNAL_LOST)
            .doesNotHaveDuplicates();
        assertThat(pending).extracting(Alert::id).doesNotHaveDuplicates();
        if (episode.type() == DozeType.UNKNOWN) {
          assertThat(List.of(episode.sa(), episode.ea())).containsOnly(episode.sd());
        }
        assertThat(pending).extracting(Alert::episodeId).containsOnly(episode.id());
        assertThat(pending).extracting(Alert::at).isSorted();
        if (pending.stream().anyMatch(alert -> alert.kind() == Alert.Kind.SLEEP_ONSET)) {
          assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
        }
        pending.clear();
        lastEd = episode.ed();
      } else if (finding instanceof Status status) {
        assertThat(status.perclos()).isBetween(0.0, 1.0);
      }
    }
    assertThat(pending).isEmpty();
  }

  @Property(seed = "2", tries = 25)
  void restoringAfterEveryHopChangesNothing(@ForAll long seed) throws IOException {
    List<ScoredStrip> strips = chaos(seed);

    assertThat(findings(strips, true)).isEqualTo(findings(strips, false));
  }
}
