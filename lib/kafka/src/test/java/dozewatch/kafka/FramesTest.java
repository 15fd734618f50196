package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.schemas.WireCodec;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramesTest {
  @Test
  void aFrameIsAZeroAndABigEndianIdBeforeTheRecord() {
    assertThat(Frames.frame(0x0102, Examples.plain()))
        .startsWith(0, 0, 0, 1, 2, 8, 'a', 'n', 'n', 'a');
  }

  @Property(tries = 100, seed = "1")
  void framingLosesNothing(@ForAll int id, @ForAll String subject) throws Exception {
    byte[] plain = Examples.plain(record -> record.setSubject(subject));
    byte[] framed = Frames.frame(id, plain);

    assertThat(Frames.isFramed(framed)).isTrue();
    assertThat(Frames.idOf(framed)).isEqualTo(id);
    assertThat(WriterSchema.OURS.unframe(framed)).isEqualTo(plain);
  }

  @Test
  void noOtherFormPassesForAFrame() {
    byte[] json = OutputFormat.JSON.encode(WireCodec.SAMPLES, Records.of(Examples.CHUNK));

    assertThat(Arrays.asList(null, new byte[4], Examples.plain(), json))
        .noneMatch(Frames::isFramed);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "100001, true", "0, false", "-1, false", "2000000000, false"})
  void anIdIsPlausibleIfARegistryCouldHaveCountedToIt(int id, boolean isPlausible) {
    assertThat(Frames.hasPlausibleId(Frames.frame(id, Examples.plain()))).isEqualTo(isPlausible);
  }
}
