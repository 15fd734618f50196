package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.mat.ArchiveOrigin;
import dozewatch.recordings.mat.ArchiveOrigin.Resumption;
import dozewatch.recordings.mat.ArchiveWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;

class ArchiveTest {
  /** Each sample by its index in the session, as bits. */
  private static Map<Long, List<Integer>> samples(List<Chunk> chunks) {
    Map<Long, List<Integer>> samples = new HashMap<>();
    for (Chunk chunk : chunks) {
      for (int i = 0; i < chunk.length(); i++) {
        samples.put(
            chunk.firstSample() + i,
            Stream.of(chunk.veog()[i], chunk.eeg()[i], chunk.others().get("ANSWER")[i])
                .map(Float::floatToIntBits)
                .toList());
      }
    }
    return samples;
  }

  @Property(tries = 25, seed = "34")
  void anExportedSessionReadsBackBitForBit(
      @ForAll long seed, @ForAll @StringLength(min = 1, max = 256) String subject)
      throws Exception {
    var random = new Random(seed);
    var session =
        new Session(
            subject,
            " Łódź\n",
            random.nextLong(2_000_000_000_000L),
            100 + 3900 * random.nextDouble(),
            true);
    List<Chunk> chunks = new ArrayList<>();
    List<Resumption> resumptions = new ArrayList<>();
    long stored = 0;
    for (long next = 0; chunks.size() < 12; ) {
      if (random.nextInt(3) == 0) {
        next += 1 + random.nextInt(random.nextBoolean() ? 3 : 1_000_000);
        resumptions.add(new Resumption(stored, next));
      }
      float[][] channels = new float[3][1 + random.nextInt(99)];
      for (float[] channel : channels) {
        IntStream.range(0, channel.length)
            .forEach(
                i ->
                    channel[i] =
                        random.nextInt(20) == 0 ? Float.NaN : 145_000 * random.nextFloat());
      }
      chunks.add(
          new Chunk(session, next, channels[0], channels[1], Map.of("ANSWER", channels[2]), false));
      next += channels[0].length;
      stored += channels[0].length;
    }
    Path file = Files.createTempFile("archive", ".set");
    try {
      Queue<Chunk> left = new ArrayDeque<>(chunks);
      ArchiveWriter.write(
          file,
          new ArchiveOrigin(session, stored, resumptions),
          List.of("VEOG", "O2", "ANSWER", "VEOG2", "Oz"),
          List.of(new ArchiveWriter.Annotation("Doze1", 0, 1e9)),
          () -> Optional.ofNullable(left.poll()));

      Drive drive = Recordings.drive(file, ReadOptions.NONE, warning -> {});
      List<Chunk> read = new ArrayList<>();
      drive.forEachChunk(0.3, read::add);
      assertThat(drive.session()).isEqualTo(session);
      assertThat(samples(read)).isEqualTo(samples(chunks));
    } finally {
      Files.delete(file);
    }
  }
}
