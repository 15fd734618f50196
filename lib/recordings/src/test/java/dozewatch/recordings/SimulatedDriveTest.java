package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.Episode;
import dozewatch.recordings.marks.Mark;
import dozewatch.recordings.simulator.SimulatedDrive;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedDriveTest {
  @Test
  void aSeedGivesOneDrive() {
    var drive = SimulatedDrive.generate(5, 30, 250, 3);

    assertThat(SimulatedDrive.generate(5, 30, 250, 3)).usingRecursiveComparison().isEqualTo(drive);
    assertThat(SimulatedDrive.generate(6, 30, 250, 3).veog()).isNotEqualTo(drive.veog());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void itsMarksAreWhatTheDetectorFinds(long seed) {
    var drive = SimulatedDrive.generate(seed, 180, 250, 2);
    List<Chunk> chunks = new ArrayList<>();
    drive.as("simulated", 0).forEachChunk(1, chunks::add);

    List<Episode> episodes = Sketch.find(Episode.class, chunks);

    assertThat(episodes).hasSameSizeAs(drive.marks());
    assertThat(episodes).extracting(Episode::type).contains(DozeType.DOZE1, DozeType.DOZE2);
    for (int i = 0; i < episodes.size(); i++) {
      Mark mark = drive.marks().get(i);
      assertThat(episodes.get(i).sd()).isCloseTo(mark.sd(), within(0.3));
      assertThat(episodes.get(i).ed()).isCloseTo(mark.ed().orElseThrow(), within(0.3));
    }
  }
}
