package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import dozewatch.detection.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FoldersTest extends FileTestCase {
  @Test
  void otherFormatsAreNamed() throws IOException {
    Map<String, String> heads =
        Map.of(
            "Version 3.0\0",
            "Neuroscan",
            "\0\0\0d\0\0\0\37\0\0\0\24",
            "FIF",
            "GDF 2.20",
            "GDF",
            "# Created by Octave 9\n# name: x\n1 2\n",
            "-v7",
            "\1\2\3 1 2\n",
            "no format that");
    for (Map.Entry<String, String> head : heads.entrySet()) {
      Files.write(file, with(new byte[4000], 0, head.getKey()));
      assertRefused(head.getValue());
    }
  }

  @Test
  void aFolderPassesOverNotesButNotOverADamagedRecording() throws IOException {
    Path folder = file.getParent();
    Files.writeString(
        folder.resolve("notes.txt"),
        "The VEOG came loose, and O2 was noisy after lunch.\nSee 12 and 13.\n");
    Files.writeString(folder.resolve("stages.csv"), "1\n2\n".repeat(500));
    Files.writeString(
        folder.resolve("events.tsv"),
        "onset\tduration\tcode\n" + Specimen.lines(i -> i + "\t1\t2\n"));
    Files.writeString(
        folder.resolve("log.csv"),
        "time (s),speed,lane\n" + Specimen.lines(i -> i / 2.0 + ",80,2\n"));
    Files.writeString(folder.resolve("cut.csv"), "time,VEOG,O2\n0,1");
    Files.writeString(folder.resolve("bare.csv"), Specimen.table("", "%2$.0f,%3$.0f\n"));

    assertThat(Folders.expand(folder, warnings::add, error -> fail(error)))
        .map(path -> path.getFileName().toString())
        .containsExactly("bare.csv", "cut.csv");
    assertThat(warnings).hasSize(4).allMatch(warning -> warning.contains("is skipped"));
  }

  @Test
  void hypnogramsArePassedOver() throws IOException {
    Path night = Files.write(file.resolveSibling("night.edf"), new EdfBytes().build());
    Files.copy(
        RealData.path("headsets/sleep/night-Hypnogram.edf"), file.resolveSibling("stages.edf"));
    // The older kind has its stages as a slow signal.
    Files.write(file.resolveSibling("night.hyp"), with(new EdfBytes().build(), 244, "6000"));

    assertThat(Folders.expand(file.getParent(), warnings::add, error -> fail(error)))
        .containsExactly(night);
    assertThat(warnings)
        .hasSize(2)
        .allMatch(warning -> warning.contains("only annotations or stages"));
  }
}
