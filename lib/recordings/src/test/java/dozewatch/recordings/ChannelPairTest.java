package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.RealData;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class ChannelPairTest extends FileTestCase {
  @Test
  void ambiguousPairsAndRatesAreRefused() throws IOException {
    Specimen.mat(file, rows("x", EEG, EEG), vector("fs", 200));
    assertRefused("cannot tell", "--veog");
    Specimen.mat(file, vector("C3", VEOG), vector("C4", EEG), vector("fs", 200));
    assertRefused("no VEOG", "C3");
    Specimen.mat(
        file, vector("VEOG", VEOG), vector("O2", EEG), vector("fs", 200), vector("srate", 500));
    assertRefused("--rate");
    Specimen.mat(
        file, vector("VEOG", Arrays.copyOf(VEOG, 1000)), vector("O2", EEG), vector("fs", 200));
    assertRefused("cannot share a rate");
  }

  @Test
  void swappedCopiedAndTooShortChannelsDoNotPassSilently() throws IOException {
    Specimen.mat(file, vector("VEOG", EEG), vector("O2", VEOG), vector("fs", 200));
    drive();
    Specimen.mat(file, vector("VEOG", 1, 2, 3), vector("O2", 3, 1, 2), vector("fs", 200));
    drive();
    assertThat(warnings)
        .satisfiesExactly(
            w -> assertThat(w).contains("swapped"), w -> assertThat(w).contains("too short"));

    Specimen.mat(file, vector("VEOG", VEOG), vector("O2", VEOG), vector("fs", 200));
    assertRefused("same signal");
  }

  @Test
  void theVeogOfARealPairIsNeverMistaken() throws IOException {

    for (String folder : List.of("closures", "spliced", "eyes-open")) {
      for (Path real : RealData.recordings(folder)) {
        Drive drive = Recordings.drive(real, ReadOptions.NONE, warnings::add);
        OptionalInt guess = new PairGuess(drive.eeg(), drive.veog()).veog();
        assertThat(guess.orElse(1)).as(real.toString()).isEqualTo(1);
        // S079's forehead channel has few blinks and a large EEG.
        assertThat(guess.isPresent() || real.toString().contains("S079")).isTrue();
      }
    }
    assertThat(warnings).isEmpty();
  }
}
