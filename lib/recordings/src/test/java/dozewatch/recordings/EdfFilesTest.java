package dozewatch.recordings;

import static dozewatch.recordings.Specimen.VEOG;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.recordings.channels.Recording.Gap;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class EdfFilesTest extends FileTestCase {
  @Test
  void edfGapsStayGaps() throws IOException {
    Files.write(
        file, new EdfBytes().onsets(record -> 0.5 + record + (record >= 4 ? 30 : 0)).build());
    List<Chunk> chunks = new ArrayList<>();

    drive().forEachChunk(3, chunks::add);

    assertThat(chunks).map(Chunk::firstSample).containsExactly(0L, 600L, 6800L, 7400L);
    assertThat(drive().durationS()).isEqualTo(40);
    assertThat(drive().session().utc(0)).isEqualTo(Instant.parse("2025-03-01T08:00:00Z"));
  }

  @Test
  void anEdfsSizeWinsOverItsRecordCount() throws IOException {
    byte[] edf = new EdfBytes().build();
    Files.write(file, Arrays.copyOf(edf, edf.length - 100));
    assertThat(drive().durationS()).isEqualTo(9);
    assertThat(warnings).singleElement().asString().contains("cut off");

    for (String stated : List.of("3", "99999999")) {
      Files.write(file, new EdfBytes().records(1, stated).build());
      assertThat(drive().durationS()).isEqualTo(10);
      assertThat(warnings).last().asString().contains("holds 10 records but states " + stated);
    }

    Files.write(file, Arrays.copyOf(edf, 1100));
    assertRefused("truncated");
  }

  @Test
  void aSlowerChannelIsBroughtToTheFasterRate() throws IOException {
    Files.write(file, new EdfBytes().veogAtHalfRate().build());

    double[] veog = drive().veog().head(Integer.MAX_VALUE);

    assertThat(veog).hasSameSizeAs(VEOG);
    assertThat(veog[810]).isEqualTo(VEOG[810]);
    assertThat(veog[811]).isEqualTo((VEOG[810] + VEOG[812]) / 2);
  }

  @Test
  void hugeClaimsAreRefused() throws IOException {
    Files.write(file, new EdfBytes().onsets(record -> record * 40_000).build());
    assertRefused("limit of 72");
  }

  @Test
  void recordTimesThatJumpAreGapsInAContinuousFileButCarelessOnesAreNot() throws IOException {
    Files.write(
        file,
        with(
            new EdfBytes().onsets(record -> record + (record >= 4 ? 100 : 0)).build(),
            192,
            "EDF+C"));
    assertThat(drive().gaps()).containsExactly(new Gap(4, 104));
    assertThat(warnings).anyMatch(warning -> warning.contains("marked continuous"));

    Files.write(file, with(new EdfBytes().onsets(record -> 0).build(), 192, "EDF+C"));
    assertThat(drive().durationS()).isEqualTo(10);
    Files.write(file, with(new EdfBytes().onsets(record -> record * 1.01).build(), 0, "20160817"));
    assertThat(drive().storedSamples()).isEqualTo(Specimen.LENGTH);
  }
}
