package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.schemas.Channel;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Samples;
import dozewatch.schemas.WireCodec;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChunkDecoderTest {
  /** The one sample of each channel is its position. */
  private static byte[] withChannels(String... names) {
    List<Channel> channels = new ArrayList<>();
    for (String name : names) {
      channels.add(Samples.channel(name, new float[] {channels.size()}));
    }
    return Examples.plain(record -> record.setChannels(channels));
  }

  private static byte[] withBytes(int veog, int eeg) {
    var channels =
        List.of(
            new Channel("VEOG", ByteBuffer.allocate(veog)),
            new Channel("O2", ByteBuffer.allocate(eeg)));
    return Examples.plain(record -> record.setChannels(channels));
  }

  private static float[] samples(Random random, int length) {
    float[] samples = new float[length];
    for (int i = 0; i < length; i++) {
      samples[i] = random.nextInt(10) == 0 ? Float.NaN : (float) random.nextGaussian(0, 50);
    }
    return samples;
  }

  @Property(tries = 100, seed = "1")
  void whatIsPublishedIsReadBack(@ForAll long seed, @ForAll OutputFormat format) throws Exception {
    var random = new Random(seed);
    int length = random.nextInt(1, 50);
    var session =
        new Session(
            "zoë",
            "夜",
            random.nextLong(1L << 42),
            random.nextDouble(100, 4096),
            random.nextBoolean());
    var sent =
        new Chunk(
                session,
                random.nextInt(1 << 30),
                samples(random, length),
                samples(random, length),
                random.nextBoolean())
            .with(Map.of("ANSWER", samples(random, length)));

    assertThat(ChunkDecoder.decode(format.encode(WireCodec.SAMPLES, Records.of(sent))))
        .usingRecursiveComparison()
        .withComparatorForType(Float::compare, Float.class)
        .isEqualTo(sent);
  }

  @Property(tries = 1000, seed = "1")
  void aDamagedValueIsRefusedOrKeepsToTheContract(@ForAll long seed, @ForAll OutputFormat format) {
    var random = new Random(seed);
    byte[] value = format.encode(WireCodec.SAMPLES, Records.of(Examples.CHUNK));
    value[random.nextInt(value.length)] = (byte) random.nextInt();
    try {
      Chunk chunk = ChunkDecoder.decode(value);
      assertThat(chunk.session().rateHz()).isBetween(100.0, 4096.0);
      assertThat(chunk.firstSample()).isNotNegative();
      assertThat(chunk.eeg()).hasSameSizeAs(chunk.veog());
    } catch (MalformedRecordException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("tombstone", null),
        Arguments.of("1 MiB", new byte[(1 << 20) + 1]),
        Arguments.of("single-object", Frames.frame(1, Examples.plain())),
        Arguments.of("1 to 256 characters", Examples.plain(it -> it.setSubject(""))),
        Arguments.of("1 to 256 characters", Examples.plain(it -> it.setSession("x".repeat(257)))),
        Arguments.of("rate_hz", Examples.plain(it -> it.setRateHz(99.9))),
        Arguments.of("rate_hz", Examples.plain(it -> it.setRateHz(Double.NaN))),
        Arguments.of(
            "no time in milliseconds",
            Examples.plain(it -> it.setSessionStart(Instant.ofEpochMilli(1_700_000_000_000_000L)))),
        Arguments.of("first_sample", Examples.plain(it -> it.setFirstSample(-1))),
        Arguments.of("first_sample", Examples.plain(it -> it.setFirstSample(1L << 40))),
        Arguments.of("differ in length", withBytes(4, 8)),
        Arguments.of("multiple of 4", withBytes(6, 6)),
        Arguments.of("longer than 60 s", withBytes(4 * 6001, 4 * 6001)),
        Arguments.of("more than 256 channels", withChannels("x ".repeat(257).split(" "))),
        Arguments.of("needs one O2 channel; it has [VEOG, Cz]", withChannels("VEOG", "Cz")),
        Arguments.of("needs one O2 channel", withChannels("VEOG", "O2-A1", "O2-A2")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aRefusalNamesTheFault(String fault, byte[] value) {
    assertThatThrownBy(() -> ChunkDecoder.decode(value))
        .isInstanceOf(MalformedRecordException.class)
        .hasMessageContaining(fault);
  }

  @Test
  void aWholeMinuteIsTakenAndSoIsAnEndWithoutChannels() throws Exception {
    byte[] end =
        Examples.plain(
            it -> {
              it.setChannels(List.of());
              it.setEndOfSession(true);
            });

    assertThat(ChunkDecoder.decode(withBytes(4 * 6000, 4 * 6000)).length()).isEqualTo(6000);
    assertThat(ChunkDecoder.decode(end))
        .usingRecursiveComparison()
        .isEqualTo(Chunk.empty(Examples.SESSION, 40, true));
  }

  @ParameterizedTest
  @CsvSource({
    "Cz;O2;VEOG, 2, 1",
    "EEG O2-Ref;EOG V, 1, 0",
    "Fp1;O1;Fp2;Oz, 0, 1",
    "O2-A1;VEOG;O2, 1, 2"
  })
  void theTwoChannelsAreFoundByTheirLabels(String names, float veog, float eeg) throws Exception {
    Chunk chunk = ChunkDecoder.decode(withChannels(names.split(";")));

    assertThat(chunk.veog()).containsExactly(veog);
    assertThat(chunk.eeg()).containsExactly(eeg);
  }

  @Test
  void otherChannelsComeOnlyIfTheyAreTheCabsOrWanted() throws Exception {
    byte[] value = withChannels("VEOG", "O2", "CHIME", "EEG Cz-Ref", "Pz");

    assertThat(ChunkDecoder.decode(value).others()).containsOnlyKeys("CHIME");
    assertThat(ChunkDecoder.decode(value, List.of("Cz", "O2", "T7")).others())
        .containsOnlyKeys("CHIME", "Cz")
        .containsEntry("Cz", new float[] {3});
    assertThat(ChunkDecoder.decodeWhole(value).others())
        .containsOnlyKeys("CHIME", "EEG Cz-Ref", "Pz");
  }
}
