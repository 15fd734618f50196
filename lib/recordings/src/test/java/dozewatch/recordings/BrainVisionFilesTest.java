package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.recordings.channels.Recording.Gap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BrainVisionFilesTest extends FileTestCase {
  @Test
  void brainVisionPausesAreGaps() throws IOException {
    Specimen.brainVision(
        file,
        "Mk1=New Segment,,1,1,0,20250301080000000000\n"
            + "Mk2=New Segment,,1001,1,0,20250301080100000000");

    assertThat(drive().gaps()).containsExactly(new Gap(5, 60));
  }

  @Test
  void brainVisionKeysThatMoveTheDataAreHonouredOrRefusedByName() throws IOException {
    Specimen.brainVision(file, "");
    String header = Files.readString(file, StandardCharsets.ISO_8859_1);
    Path data = Path.of(file + ".eeg");
    byte[] samples = Files.readAllBytes(data);
    Files.write(data, ByteBuffer.allocate(samples.length + 30).put(6, samples).array());
    Files.writeString(
        file,
        header.replace(
            "[Binary Infos]", "[Binary Infos]\nDataOffset=6\nTrailerSize=24\nChannelOffset=0"));
    assertThat(drive().eeg().head(Integer.MAX_VALUE)).isEqualTo(EEG);

    for (String key :
        List.of("ChannelOffset=4", "SegmentHeaderSize=8", "Averaged=YES", "Padding=2")) {
      Files.writeString(file, header.replace("[Binary Infos]", "[Binary Infos]\n" + key));
      assertRefused(key);
    }

    ByteBuffer frames = ByteBuffer.allocate(samples.length / 2 * 3);
    IntStream.range(0, Specimen.LENGTH).forEach(i -> frames.put(samples, 8 * i, 8).putInt(i));
    Files.write(data, frames.array());
    file = Files.writeString(Path.of(file + ".ahdr"), header);
    assertThat(drive().eeg().head(Integer.MAX_VALUE)).isEqualTo(EEG);
  }
}
