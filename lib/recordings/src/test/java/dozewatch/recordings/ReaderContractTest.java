package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.Specimen.Form;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for every format. */
class ReaderContractTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void givesTheSameMicrovolts(Form form) throws IOException {
    Drive drive = Recordings.drive(form.writeIn(folder), ReadOptions.NONE, warning -> {});

    assertThat(drive.session().rateHz()).isEqualTo(Specimen.RATE);
    assertThat(drive.gaps()).isEmpty();
    assertThat(drive.veog().head(Integer.MAX_VALUE)).containsExactly(Specimen.VEOG, within(1e-6));
    assertThat(drive.eeg().head(Integer.MAX_VALUE)).containsExactly(Specimen.EEG, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void damageEndsInAResultOrAClearRefusal(Form form) throws IOException {
    Path file = form.writeIn(folder);
    List<Path> parts;
    try (Stream<Path> files = Files.list(folder)) {
      parts = files.sorted().toList();
    }
    var random = new Random(form.name().hashCode());
    int refusals = 0;
    for (int trial = 0; trial < Integer.getInteger("trials", 150); trial++) {
      Path part = random.nextBoolean() ? file : parts.get(random.nextInt(parts.size()));
      byte[] intact = Files.readAllBytes(part);
      Files.write(part, damaged(intact, random));
      try {
        Recordings.drive(file, ReadOptions.NONE, warning -> {})
            .forEachChunk(1, chunk -> assertThat(chunk.eeg()).hasSameSizeAs(chunk.veog()));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).startsWith(file + ": ").doesNotContain("Exception", "(null)");
        refusals++;
      }
      Files.write(part, intact);
    }
    assertThat(refusals).isPositive();
  }

  /** Mostly near the start, where the headers are. */
  private static byte[] damaged(byte[] intact, Random random) {
    int reach = Math.min(intact.length, 64 << random.nextInt(12));
    if (random.nextInt(4) == 0) {
      return Arrays.copyOf(intact, random.nextInt(reach));
    }
    byte[] bytes = intact.clone();
    byte[] spicy = {
      0, -1, 127, '9', '-', ',', '"', '\n', 'e', (byte) random.nextInt(), (byte) random.nextInt()
    };
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      int at = random.nextInt(reach);
      Arrays.fill(
          bytes,
          at,
          Math.min(bytes.length, at + 1 + random.nextInt(4)),
          spicy[random.nextInt(spicy.length)]);
    }
    return bytes;
  }
}
