package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.LENGTH;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.lines;
import static dozewatch.recordings.Specimen.mat;
import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.struct;
import static dozewatch.recordings.Specimen.table;
import static dozewatch.recordings.Specimen.texts;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.jmatio.types.MLArray;
import com.jmatio.types.MLChar;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.Specimen.Writer;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.recordings.marks.Mark;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Provokes each message that names a flag, and then does as it says. */
class HintsTest extends FileTestCase {
  private static final MLArray FS = vector("fs", 200);
  private static final MLArray EYES = vector("VEOG", VEOG);
  private static final MLArray BRAIN = vector("O2", EEG);
  private static final double[] OTHER = times(EEG, -1);

  /**
   * With the flags {@code before}, the file gets the hint; with {@code after}, it is the specimen.
   */
  record Hint(String says, String before, String after, Writer writer) {
    Hint(String says, String after, Writer writer) {
      this(says, "", after, writer);
    }

    @Override
    public String toString() {
      return says;
    }
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  private static Writer matOf(MLArray... variables) {
    return file -> mat(file, variables);
  }

  private static Writer text(String content) {
    return file -> Files.writeString(file, content);
  }

  private static Writer bytes(byte[] content) {
    return file -> Files.write(file, content);
  }

  private static Writer bids(String rows, MLArray... variables) {
    return file -> {
      mat(file, variables);
      Files.writeString(
          file.resolveSibling("sub-1_channels.tsv"), "name\ttype\tunits\tstatus\n" + rows);
    };
  }

  private static String row(double timeS, int i) {
    return timeS + "," + VEOG[i] + "," + EEG[i] + "\n";
  }

  static Stream<Hint> rates() {
    String header = "time,VEOG,O2\n";
    return Stream.of(
        new Hint("does not give its sample rate. Pass --rate", "--rate=200", matOf(EYES, BRAIN)),
        new Hint("Pass --rate HZ", "--rate=200", matOf(EYES, BRAIN, FS, vector("srate", 500))),
        new Hint(
            "Pass --rate if that is wrong", "--rate=200", matOf(EYES, BRAIN, vector("fs", 20))),
        new Hint(
            "If the rate is wrong, pass --rate",
            "--rate=200",
            matOf(EYES, BRAIN, vector("fs", 2e4))),
        new Hint(
            "Pass --rate to choose",
            "--rate=200",
            matOf(EYES, BRAIN, vector("fs", 100), vector("t", Specimen.times()))),
        new Hint(
            "it needs another --rate",
            "--rate=200",
            matOf(EYES, BRAIN, vector("fs", 250), vector("t", Specimen.times()))),
        new Hint(
            "which is used. Pass --rate to choose",
            "--rate=200",
            bytes(XdfBytes.stamped(200, i -> i / 250.0))),
        new Hint(
            "Pass --rate HZ",
            "--rate=200",
            text(header + lines(i -> row(1.7e9 + Math.floor(i / 200.0), i)))),
        new Hint(
            "If the times only jitter, pass --rate",
            "--rate=200",
            text(header + lines(i -> row(i / 200.0 - (i == 1500 ? 0.008 : 0), i)))),
        new Hint(
            "If nothing was lost, pass --rate 200.",
            "--rate=200.1",
            text(header + lines(i -> row(Math.floor(i / 50.0) / 4 + i % 50 / 205.0, i)))));
  }

  static Stream<Hint> channels() {
    MLArray three = rows("x", OTHER, VEOG, EEG);
    return Stream.of(
        new Hint("no VEOG channel found. Pass --veog", "--veog=2 --eeg=3", matOf(three, FS)),
        new Hint(
            "no O2 channel found. Pass --eeg", "--veog=2", "--veog=2 --eeg=3", matOf(three, FS)),
        new Hint(
            "no channel \"Fp9\". Pass --veog", "--veog=Fp9", "--veog=VEOG", matOf(EYES, BRAIN, FS)),
        new Hint(
            "Pass --eeg with the number of one",
            "--eeg=3",
            matOf(three, FS, texts("labels", "O2", "VEOG", "O2"))),
        new Hint(
            "using \"O1\". Pass --eeg to choose",
            "--eeg=Pz",
            matOf(three, FS, texts("labels", "O1", "VEOG", "Pz"))),
        new Hint(
            "which looks like it. Pass --veog to choose",
            "--veog=2",
            matOf(rows("x", EEG, VEOG), FS)),
        new Hint(
            "swapped, pass --veog and --eeg",
            "--veog=O2 --eeg=VEOG",
            matOf(vector("VEOG", EEG), vector("O2", VEOG), FS)),
        new Hint(
            "Pass --veog and --eeg with two channels",
            "--veog=2 --eeg=2",
            "--veog=2 --eeg=3",
            matOf(three, FS)),
        new Hint(
            "is passed over. Pass --eeg to use it",
            "--eeg=O2",
            bids(
                "VEOG\tVEOG\tuV\tgood\nO2\tEEG\tuV\tbad\nO1\tEEG\tuV\tgood",
                EYES,
                BRAIN,
                vector("O1", OTHER),
                FS)),
        new Hint(
            "or another --veog",
            "--veog=Fp1",
            matOf(
                struct("EEG", rows("x", VEOG, EEG), texts("chn", "Fp1", "O2"), FS),
                struct("EOG", vector("v", times(EEG, 2)), vector("fs", 20)))));
  }

  static Stream<Hint> units() {
    MLArray eyesInMv = vector("VEOG", times(VEOG, 1e-3));
    MLArray brainInMv = vector("O2", times(EEG, 1e-3));
    return Stream.of(
        new Hint(
            "Pass --unit if it is not",
            "--unit=mV",
            matOf(eyesInMv, brainInMv, FS, new MLChar("unit", "counts"))),
        new Hint(
            "pass --unit or --veog-unit",
            "--unit=nV",
            matOf(
                vector("VEOG", times(VEOG, 1e3)),
                vector("O2", times(EEG, 1e3)),
                FS,
                new MLChar("unit", "V"))),
        new Hint(
            "pass --unit and --veog-unit", "--unit=mV --veog-unit=uV", matOf(EYES, brainInMv, FS)),
        new Hint(
            "Pass --unit to choose",
            "--unit=uV",
            bids("VEOG\tVEOG\tV\tgood\nO2\tEEG\tV\tgood", EYES, BRAIN, FS)));
  }

  static Stream<Hint> variables() {
    MLArray good = rows("clean", VEOG, EEG);
    MLArray bad = rows("raw", OTHER, EEG);
    MLArray sites = texts("chn", "P1", "O2");
    return Stream.of(
        new Hint(
            "Pass --variable raw or --variable clean.", "--variable=clean", matOf(bad, good, FS)),
        new Hint(
            "Pass --variable o.raw or --variable o.clean.",
            "--variable=o.clean",
            matOf(struct("o", bad, good, FS))),
        new Hint(
            "or --variable o.clean.",
            "--variable=o",
            "--variable=o.clean",
            matOf(struct("o", bad, good, FS))),
        new Hint(
            "Pass --variable a.clean or --variable b.clean.",
            "--variable=clean",
            "--variable=b.clean",
            matOf(struct("a", rows("clean", OTHER, EEG), FS), struct("b", good, FS))),
        new Hint(
            "or --variable b.VEOG,b.O2.",
            "--variable=b.VEOG,b.O2",
            matOf(struct("a", bad, FS), struct("b", EYES, BRAIN, FS))),
        new Hint(
            "Pass --variable a,b.",
            "--variable=a,b",
            matOf(vector("a", VEOG), vector("b", EEG), vector("speed", new double[100]), FS)),
        new Hint(
            "or --variable EEG.",
            "--variable=EEG",
            matOf(struct("old", bad, FS), struct("EEG", Specimen.eeglab(rows("data", VEOG, EEG))))),
        new Hint(
            "or --variable EEG_clean,EOG.",
            "--variable=EEG_clean,EOG",
            matOf(
                struct("EEG_raw", rows("x", EEG, OTHER), sites, FS),
                struct("EEG_clean", rows("x", OTHER, EEG), sites, FS),
                struct("EOG", vector("v", VEOG)))),
        new Hint(
            "no signal in this file. Pass --variable clean.",
            "--variable=x",
            "--variable=clean",
            matOf(good, FS)),
        new Hint(
            "no signal in this file. Pass --variable data.",
            "--variable=EEG",
            "--variable=data",
            matOf(Specimen.eeglab(rows("data", VEOG, EEG)))),
        new Hint(
            "is read. Pass --variable to choose",
            "--variable=1",
            bytes(XdfBytes.streams("cap", "1"))),
        new Hint(
            "--variable must name one of its streams",
            "--variable=cap",
            "--variable=1",
            bytes(XdfBytes.streams("cap", "cap"))));
  }

  private String said(String flags) {
    warnings.clear();
    try {
      drive(flags);
    } catch (BadInputException e) {
      warnings.add(String.valueOf(e.getMessage()));
    }
    return String.join("\n", warnings);
  }

  @ParameterizedTest
  @MethodSource({"rates", "channels", "units", "variables"})
  void followingAHintGivesTheSignal(Hint hint) throws IOException {
    file = file.resolveSibling("sub-1_eeg.mat");
    hint.writer.write(file);
    assertThat(said(hint.before)).contains(hint.says);

    Drive drive = drive(hint.after);

    assertThat(drive.durationS()).isCloseTo(10, within(0.01));
    assertThat(drive.veog().head(LENGTH)).containsExactly(VEOG, within(1e-6));
    assertThat(drive.eeg().head(LENGTH)).containsExactly(EEG, within(1e-6));
  }

  @Test
  void channelsThatLookAlikeNeedOnlyTheVeogsNumber() throws IOException {
    mat(file, rows("x", EEG, OTHER), FS);
    assertRefused("Pass --veog with its number");

    assertThat(drive("--veog=2").eeg().head(LENGTH)).isEqualTo(EEG);
  }

  @Test
  void aRateThatAgreesWithTheTimesEndsTheirWarning() throws IOException {
    mat(file, EYES, BRAIN, vector("fs", 250), vector("t", Specimen.times()));

    assertThat(said("--rate=200")).contains("using --rate 200").doesNotContain("times suggest");
  }

  @Test
  void aSlowerVeogKeepsItsRatioToTheRate() throws IOException {
    Files.write(file, new EdfBytes().veogAtHalfRate().build());
    Drive drive = drive("--rate=400");

    assertThat(drive.durationS()).isEqualTo(5);
    assertThat(drive.veog().head(LENGTH)[1000]).isEqualTo(VEOG[1000]);
  }

  @Test
  void theRatiosHoldBeforeAnyChannelIsPicked() throws IOException {
    Files.write(file, new EdfBytes().veogAtHalfRate().build());
    ReadOptions options = options("--rate=400");
    Recording recording = Recordings.open(file, options, warning -> {});
    var picker = new ChannelPicker(recording, options, warning -> {});

    assertThat(recording.channels())
        .map(it -> picker.rateHz(it).orElseThrow())
        .contains(200.0, 400.0);
  }

  @Test
  void noRateIsSuggestedWhereItCannotHelp() throws IOException {
    Files.write(file, new EdfBytes().onsets(record -> record * 1.25).build());
    assertThat(said("")).contains("9 gap(s)").doesNotContain("--rate");

    Files.writeString(
        file, table("time,VEOG,O2\n", "%.3f,%.0f,%.0f\n") + lines(i -> row(i / 200.0, i)));
    assertThat(said("")).contains("line 2002").doesNotContain("--rate");
  }

  @Test
  void aRateMendsARecordingThatSeemsTooLong() throws IOException {
    Specimen.brainVision(file, "");
    try (var samples = new RandomAccessFile(file + ".eeg", "rw")) {
      samples.setLength(8L * 200 * 3600 * 80);
    }
    assertRefused("80 hours", "Check --rate");

    assertThat(drive("--rate=250").durationS()).isEqualTo(64 * 3600);
  }

  @Test
  void aUnitReplacesAScalingFactorThatIsNoNumber() throws IOException {
    Files.write(file, XdfBytes.oneHot("VEOG||n/a", "O2||n/a"));
    ReadOptions options = options("--unit=0.5uV");
    var picker =
        new ChannelPicker(Recordings.open(file, options, warnings::add), options, warnings::add);

    assertThat(warnings).anyMatch(warning -> warning.contains("See --unit"));
    assertThat(picker.pick(ChannelRole.VEOG).head(2)).containsExactly(0.5, 0);
  }

  @Test
  void windowsInAStructAreReachedByTheirPath() throws IOException {
    mat(
        file,
        struct(
            "o",
            rows("a", VEOG, EEG),
            rows("b", new double[] {1, 2}, new double[] {3, 4}),
            rows("c", EEG, EEG)));
    assertThatThrownBy(() -> Recordings.windows(file, ReadOptions.NONE))
        .hasMessageContaining("Pass --variable o.a or --variable o.c.");

    assertThat(Recordings.windows(file, options("--variable=o.a"))[0][900])
        .isEqualTo((float) VEOG[900]);
  }

  @Test
  void aWorkbookIsReadAsMarks() throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        var book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("marks");
      sheet.value(0, 0, "sd");
      sheet.value(0, 1, "ed");
      sheet.value(1, 0, 4);
      sheet.value(1, 1, 7);
    }
    assertRefused("marks go after --marks");

    assertThat(MarkFiles.read(file, new DozeLabels(List.of()), warnings::add))
        .map(Mark::sd)
        .containsExactly(4.0);
  }

  @Test
  void aListedLabelMakesMarksAndAWiderExcerptHoldsThem() throws IOException {
    Files.write(file, new EdfBytes().annotations("+4~3|eyes shut|").build());
    assertThatThrownBy(() -> MarkFiles.read(file, new DozeLabels(List.of()), warnings::add))
        .hasMessageContainingAll("eyes shut", "--doze-label");
    List<Mark> marks = MarkFiles.read(file, new DozeLabels(List.of("eyes shut")), warnings::add);

    assertThatThrownBy(() -> Excerpt.of(drive(), marks, 5, 6))
        .hasMessageContaining("--from and --to hold only parts of dozes. Widen them");
    assertThat(Excerpt.of(drive(), marks, 3, 8).marks()).map(Mark::sd).containsExactly(1.0);
  }
}
