package dozewatch.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import java.io.EOFException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlaybackTest {
  private final Drive slow = SimulatedDrive.generate(1, 2, 100, 1).as("slow", 0);
  private final Drive fast = SimulatedDrive.generate(2, 3, 1000, 1).as("fast", 0);
  private final List<Chunk> chunks = new ArrayList<>();
  private final List<BadInputException> failures = new ArrayList<>();

  @Test
  void pacedDrivesInterleaveByTheirOwnTime() throws InterruptedException {
    new Playback(1000, 0.1).play(List.of(slow, fast), chunks::add, failures::add);

    assertThat(chunks).map(c -> c.endSample() / c.session().rateHz()).hasSize(50).isSorted();
    assertThat(chunks).filteredOn(Chunk::last).map(Chunk::endSample).containsExactly(200L, 3000L);
  }

  @Test
  void aDriveThatBreaksIsReportedAndEndedWhileTheOthersGoOn() throws InterruptedException {
    Signal.Source truncated =
        () ->
            (into, count) -> {
              throw new EOFException();
            };
    var broken =
        new Drive(
            "x.mat",
            slow.session(),
            new Signal("VEOG", 100, 200, truncated),
            slow.eeg(),
            List.of());

    new Playback(Double.POSITIVE_INFINITY, 1)
        .play(List.of(broken, fast), chunks::add, failures::add);

    assertThat(failures).singleElement().asString().contains("x.mat", "truncated");
    assertThat(chunks).filteredOn(Chunk::last).map(Chunk::endSample).containsExactly(0L, 3000L);
  }
}
