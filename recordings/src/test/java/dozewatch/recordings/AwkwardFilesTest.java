package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.fail;

import com.jmatio.types.MLDouble;
import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AwkwardFilesTest {
  private final List<String> warnings = new ArrayList<>();
  private final String csv = Specimen.table("time,VEOG,O2\n", "%.3f,%.1f,%.1f\n");
  private Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("drive");
  }

  private Drive drive() {
    return Recordings.drive(file, ReadOptions.NONE, warnings::add);
  }

  private void assertRefused(String... words) {
    assertThatThrownBy(() -> drive().forEachChunk(1, chunk -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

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

    Files.write(file, ByteBuffer.wrap(Specimen.bigEndianMat()).putInt(160, 2_000_000_000).array());
    assertRefused("corrupt");
    Files.write(file, new EdfBytes().onsets(record -> record * 40_000).build());
    assertRefused("limit of 72");
  }

  @Test
  void aFlippedBitInCompressedSamplesIsNoticed() throws IOException {
    Specimen.mat(file, rows("x", VEOG, EEG), vector("fs", 200));
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);

    assertRefused("drive");
  }

  @Test
  void severalMatricesNeedAVariable() throws IOException {
    Specimen.mat(file, rows("raw", EEG, VEOG), rows("clean", VEOG, EEG), vector("fs", 200));
    assertRefused("--variable", "raw (2x2000)", "clean (2x2000)");

    var none = OptionalDouble.empty();
    var clean =
        new ReadOptions(
            Optional.empty(), Optional.empty(), none, none, none, false, Optional.of("clean"));
    assertThat(Recordings.drive(file, clean, warnings::add).veog().label()).isEqualTo("channel 1");
    assertThat(warnings).anyMatch(warning -> warning.contains("VEOG; using channel 1"));
  }

  private static double[] times(int skipFrom, double skippedS) {
    return IntStream.range(0, VEOG.length)
        .mapToDouble(i -> i / 200.0 + (i >= skipFrom ? skippedS : 0))
        .toArray();
  }

  @Test
  void aMatrixMayStartWithItsTimes() throws IOException {
    Specimen.mat(file, rows("x", times(0, 0), EEG, VEOG));

    assertThat(drive().session().rateHz()).isEqualTo(200);
    assertThat(drive().veog().label()).isEqualTo("channel 3");
    assertThat(drive().veog().head(Integer.MAX_VALUE)).isEqualTo(VEOG);
    assertThat(drive().eeg().head(Integer.MAX_VALUE)).isEqualTo(EEG);

    Specimen.mat(file, rows("x", times(0, 0), EEG), vector("fs", 200));
    assertRefused("no VEOG");
  }

  @Test
  void matTimesThatJumpOrContradictTheRateGetAWarning() throws IOException {
    MLDouble veog = vector("VEOG", VEOG);
    MLDouble eeg = vector("O2", EEG);
    Specimen.mat(file, veog, eeg, vector("t", times(0, 0)), vector("fs", 200));
    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).isEmpty();

    Specimen.mat(file, veog, eeg, vector("t", times(1500, 30)), vector("fs", 200));
    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).singleElement().asString().contains("jump after sample 1500");

    Specimen.mat(file, veog, eeg, vector("t", times(0, 0)), vector("fs", 250));
    assertThat(drive().session().rateHz()).isEqualTo(250);
    assertThat(warnings).last().asString().contains("250.0 Hz", "suggest 200.0");
  }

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
        OptionalInt guess = PairGuess.veog(drive.eeg(), drive.veog());
        assertThat(guess.orElse(1)).as(real.toString()).isEqualTo(1);
        // S079's forehead channel has few blinks and a large EEG.
        assertThat(guess.isPresent() || real.toString().contains("S079")).isTrue();
      }
    }
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongV73MatrixIsReadInSlices(boolean sampleBySample) throws IOException {
    var source = SimulatedDrive.generate(1, 1500, Specimen.RATE, 1);
    int length = source.veog().length;
    double[] veog = IntStream.range(0, length).mapToDouble(i -> source.veog()[i]).toArray();
    double[] eeg = IntStream.range(0, length).mapToDouble(i -> source.eeg()[i]).toArray();
    Specimen.mat73(
        file,
        sampleBySample
            ? IntStream.range(0, length)
                .mapToObj(i -> new double[] {eeg[i], veog[i]})
                .toArray(double[][]::new)
            : new double[][] {eeg, veog});

    assertThat(drive().veog().head(length)).isEqualTo(veog);
  }

  @Test
  void brainVisionPausesAreGaps() throws IOException {
    Specimen.brainVision(
        file,
        "Mk1=New Segment,,1,1,0,20250301080000000000\n"
            + "Mk2=New Segment,,1001,1,0,20250301080100000000");

    assertThat(drive().gaps()).containsExactly(new Gap(5, 60));
  }

  @Test
  void missingRowsAreGapsAndMissingCellsAreMissingSamples() throws IOException {
    Files.writeString(
        file, csv.replaceAll("(?m)^[34]\\.\\d+,.*\n", "").replaceFirst("0.010,[^,]*", "0.010,"));

    assertThat(drive().session().rateHz()).isEqualTo(200);
    assertThat(drive().gaps())
        .singleElement()
        .satisfies(gap -> assertThat(gap.resumesS()).isCloseTo(5, within(1e-6)));
    assertThat(drive().veog().head(3)[2]).isNaN();
  }

  @Test
  void roundedTimesGiveTheWholeRate() throws IOException {
    Files.writeString(
        file, "t,VEOG,O2\n" + Specimen.lines(i -> Math.round(i / 0.256) / 1000.0 + ",1,2\n"));

    assertThat(drive().session().rateHz()).isEqualTo(256);
    assertThat(drive().gaps()).isEmpty();
  }

  @Test
  void badRowsAreRefusedByLine() throws IOException {
    Files.writeString(file, csv.replaceFirst("5.000,[^,]*", "5.000,oops"));
    assertRefused("line 1002, column 2", "oops");
    Files.writeString(file, csv.replaceFirst("5.000,[^,]*", "5.000,1,5"));
    assertRefused("line 1002");
    Files.writeString(file, csv.replaceFirst("5.000,", "4.000,"));
    assertRefused("time on line 1002");
    Files.writeString(file, csv.replaceFirst("5.000,", "#DIV/0!,"));
    assertRefused("line 1002");
    Files.writeString(file, csv.replaceFirst("0.000,.*", "oops,oops,1"));
    assertRefused("line 2");
    Files.writeString(file, csv + csv);
    assertRefused("line 2002");
  }

  @Test
  void aRowOfUnitsIsNoHeader() throws IOException {
    Files.writeString(file, csv.replaceFirst("\n", "\n-,mV,counts\n"));

    assertThat(drive().veog().head(500)[400]).isEqualTo(1000 * VEOG[400]);
    assertThat(warnings).singleElement().asString().contains("counts", "--unit");
  }

  @Test
  void aCutOffLastLineIsLeftOut() throws IOException {
    Files.writeString(file, csv + "10.000,1");

    assertThat(drive().storedSamples()).isEqualTo(2000);
    assertThat(warnings).singleElement().asString().contains("line 2002");
  }

  private static byte[] with(byte[] bytes, int at, String text) {
    return ByteBuffer.wrap(bytes).put(at, text.getBytes(StandardCharsets.ISO_8859_1)).array();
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

  @Test
  void aChannelInPercentIsNoCandidate() throws IOException {
    Files.writeString(
        file,
        "time,VEOG,O2,O1\ns,uV,%,uV\n"
            + Specimen.lines(i -> i / 200.0 + "," + VEOG[i] + ",97," + EEG[i] + "\n"));

    assertThat(drive().eeg().label()).isEqualTo("O1");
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
  void xdfGapsStayGapsThroughAClockResetAndACrash() throws IOException {
    byte[] xdf =
        XdfBytes.of(
            i -> i / 200.0 + (i >= 1500 ? -5000 + 30.5 : i >= 500 ? 0.5 : 0) + 9000,
            i -> i >= 1500 ? 5000 : 0);
    Files.write(file, Arrays.copyOf(xdf, xdf.length - 100));

    assertThat(drive().gaps())
        .map(gap -> List.of(Math.round(10 * gap.storedS()), Math.round(10 * gap.resumesS())))
        .containsExactly(List.of(25L, 30L), List.of(75L, 380L));
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("cut off"))
        .anyMatch(warning -> warning.contains("--variable"));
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
}
