package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import com.jmatio.io.MatFileWriter;
import com.jmatio.types.MLDouble;
import com.jmatio.types.MLStructure;
import dozewatch.detection.RealData;
import dozewatch.recordings.channels.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartTimesTest extends FileTestCase {
  private static Optional<Instant> startOf(Path file) {
    return Recordings.open(file, ReadOptions.NONE, warning -> {}).start();
  }

  private void table(IntFunction<String> time) throws IOException {
    List<String> lines = new ArrayList<>(List.of("time;VEOG;O2"));
    IntStream.range(0, 400).forEach(i -> lines.add(time.apply(i) + ";" + i % 7 + ";" + i % 11));
    Files.write(file, lines);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-02T06:00:%05.2f+01:00, 2026-03-02T05:00:00Z",
    "13/03/2026 6:00:%05.2f PM, 2026-03-13T18:00:00Z",
    "17724312%05.2f, 2026-03-02T06:00:00Z",
    "02/03/2026 06:00:%05.2f,",
    "06:00:%05.2f,",
    "%.2f,"
  })
  void aTableIsDatedOnlyWhereItsTimesLeaveNoDoubt(String pattern, Instant start) throws Exception {
    table(i -> String.format(Locale.ROOT, pattern, i / 100.0));

    assertThat(drive().recorded()).isEqualTo(Optional.ofNullable(start));
  }

  @Test
  void onlyThoseWhoAskGetIt() throws Exception {
    table(i -> Instant.parse("2026-03-02T06:00:00Z").plusMillis(10L * i).toString());

    assertThat(drive().session().startMs()).isEqualTo(Files.getLastModifiedTime(file).toMillis());
    assertThat(drive().asRecorded().session().utc(0)).isEqualTo("2026-03-02T06:00:00Z");
  }

  /** As the files' own text has it. */
  @ParameterizedTest
  @CsvSource({
    "mne-python/test.vhdr, 2013-11-13T16:14:03.794232Z",
    "xdf/empty_streams.xdf, 2025-01-31T00:21:17Z",
    "xdf/minimal.xdf,"
  })
  void aRecordersFileIsDated(String name, Instant start) {
    assertThat(startOf(RealData.path("formats/" + name))).isEqualTo(Optional.ofNullable(start));
  }

  @Test
  void eeglabsImportersLeaveADateVector() throws Exception {
    var etc = new MLStructure("etc", new int[] {1, 1});
    etc.setField("T0", new MLDouble("", new double[] {2026, 3, 2, 6, 0, 1.5}, 1));
    new MatFileWriter(
        file.toFile(),
        List.of(
            etc,
            new MLDouble("data", new double[800], 2),
            new MLDouble("srate", new double[] {100}, 1),
            new MLDouble("nbchan", new double[] {2}, 1)));

    assertThat(startOf(file)).contains(Instant.parse("2026-03-02T06:00:01.5Z"));
  }
}
