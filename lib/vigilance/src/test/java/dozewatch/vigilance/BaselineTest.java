package dozewatch.vigilance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.vigilance.baseline.EyesSeen;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The shipped estimators on real signal, against the driver's own baseline. */
class BaselineTest {
  private static final Estimators SHIPPED =
      new Estimators(
          EstimatorModel.readAll(List.of("default", "cagnn", "dstcln", "perclos")), Placement.CPU);

  private final List<String> notices = new ArrayList<>();

  private static Drive drive(String name) {
    return Recordings.drive(RealData.path(name + ".mat"), ReadOptions.NONE, warning -> {});
  }

  private static Drive with(Drive drive, UnaryOperator<Signal> veog, UnaryOperator<Signal> eeg) {
    return new Drive(
        drive.origin(),
        drive.session(),
        veog.apply(drive.veog()),
        eeg.apply(drive.eeg()),
        List.of());
  }

  /** With a checkpoint and a restore before every chunk. */
  private List<Level> levels(Drive drive, double chunkS) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    drive.forEachChunk(chunkS, chunks::add);
    List<EstimatorInput> windows = new ArrayList<>();
    List<Finding> found = new ArrayList<>();
    var session = new SessionLevels();
    try (var scorer = new Scorer(ModelLibrary.shipped(), Placement.CPU)) {
      var detector = new Detector(drive.session(), scorer, found::add);
      for (Chunk chunk : chunks) {
        detector.accept(chunk);
        detector.flush();
        found.stream().flatMap(finding -> EyesSeen.in(finding).stream()).forEach(session::accept);
        found.clear();
        session =
            RoundTrip.of(session::writeTo, in -> SessionLevels.read(in, SessionLevels.FORMAT));
        session.accept(chunk, SHIPPED, windows::add, notices::add);
      }
    }
    return SHIPPED.estimate(windows);
  }

  private static double mean(List<Level> levels, String name, double fromS, double toS) {
    return levels.stream()
        .filter(
            level -> level.model().name().equals(name) && level.atS() > fromS && level.atS() <= toS)
        .mapToDouble(level -> level.estimate().level())
        .average()
        .orElseThrow();
  }

  @Test
  void chunkSizeAndRestoresChangeNothing() throws IOException {
    Drive drive = drive("closures/boston-p2");
    Function<Level, List<Object>> figures =
        level -> List.of(level.model().name(), level.atS(), level.estimate().level());
    List<List<Object>> whole = levels(drive, 1000).stream().map(figures).toList();

    assertThat(whole).map(row -> row.get(0)).containsOnly("default", "cagnn", "dstcln", "perclos");
    for (double chunkS : new Random(1).doubles(3, 0.05, 7).toArray()) {
      assertThat(levels(drive, chunkS)).map(figures).as("chunks of %s s", chunkS).isEqualTo(whole);
    }
  }

  @Test
  void anotherGainAndFrequencyResponseMoveNoLevel() throws IOException {
    Drive drive = drive("people/open/mumtaz-p02_open");
    double[] eeg = drive.eeg().head(Integer.MAX_VALUE);
    float[] tilted = new float[eeg.length];
    for (int i = 1; i < eeg.length; i++) {
      tilted[i] = (float) (8 * (eeg[i] - 0.8 * eeg[i - 1]));
    }
    List<Level> own = levels(drive, 10);
    List<Level> other =
        levels(with(drive, veog -> veog, signal -> Signal.of("O2", signal.rateHz(), tilted)), 10);

    for (String name : List.of("default", "cagnn", "dstcln", "perclos")) {
      assertThat(mean(other, name, 120, 300))
          .as(name)
          .isCloseTo(mean(own, name, 120, 300), within(0.05));
    }
  }

  @Test
  void theBaselineDoesNotFollowShutEyes() throws IOException {
    List<Level> levels = levels(drive("people/closures/bissau-p97_shuts"), 10);

    assertThat(levels)
        .filteredOn(level -> level.model().name().equals("default"))
        .allMatch(level -> level.atS() > 60);
    for (String name : List.of("default", "cagnn", "dstcln", "perclos")) {
      assertThat(mean(levels, name, 195, 225))
          .as(name)
          .isGreaterThan(mean(levels, name, 0, 119) + 0.1);
    }
  }

  @Test
  void shutEyesAreNoBaseline() throws IOException {
    // Shut from 7 s to 169 s.
    assertThat(levels(drive("people/closures/bissau-p18_reopens"), 10))
        .isNotEmpty()
        .allMatch(level -> level.atS() > 190);
    assertThat(notices).isEmpty();

    assertThat(levels(drive("people/closed/bissau-p12_closed"), 10)).isEmpty();
    assertThat(notices).hasSize(4).allMatch(notice -> notice.contains("gave no level"));
  }
}
