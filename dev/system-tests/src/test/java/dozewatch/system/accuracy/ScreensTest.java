package dozewatch.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.OwnModels;
import dozewatch.detection.RealData;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped screens against the models that they stand before. */
class ScreensTest {
  @TempDir Path folder;

  @Test
  void highScoresAreTheModelsOwnAndMostWindowsNeverReachIt() throws IOException {
    Path bare =
        OwnModels.copy(
            folder,
            manifest ->
                manifest.get("models").forEach(model -> ((ObjectNode) model).remove("screen")));
    List<Strip> strips = new ArrayList<>();
    Drive drive =
        Recordings.drive(RealData.path("closures/uci-p1.mat"), ReadOptions.NONE, warning -> {});
    var windows = new SessionWindows(drive.session());
    drive.forEachChunk(10, chunk -> windows.accept(chunk, strips::add));

    try (var screened = new Scorer(ModelLibrary.shipped(), Placement.CPU);
        var plain = new Scorer(ModelLibrary.read(bare), Placement.CPU)) {
      List<ScoredStrip> guessed = screened.score(strips);
      List<ScoredStrip> exact = plain.score(strips);

      assertThat(screened.windowsScored()).isPositive().isLessThan(plain.windowsScored() / 3);
      for (int i = 0; i < strips.size(); i++) {
        for (Task task : Task.values()) {
          for (int hop = 0; hop < strips.get(i).hops(); hop++) {
            float own = exact.get(i).scores(task)[hop];
            float score = guessed.get(i).scores(task)[hop];
            assertThat(score == own || (score < (task == Task.ALPHA ? 0.7 : 0.1) && own < 0.95))
                .as("%s: %s for %s", task, score, own)
                .isTrue();
          }
        }
      }
    }
  }
}
