package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.LENGTH;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.columns;
import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.struct;
import static dozewatch.recordings.Specimen.texts;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import com.jmatio.types.MLArray;
import com.jmatio.types.MLChar;
import dozewatch.recordings.drive.Drive;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings that are spread over several variables, or lie among others. */
class MatStructsTest extends FileTestCase {
  /** At 125 Hz. A ramp stays itself when it is interpolated, so it shows any slip in time. */
  private static final double[] SLOW = IntStream.range(0, 1250).mapToDouble(i -> i * 8).toArray();

  private static final double[] SLOW_OTHER = Arrays.copyOf(EEG, SLOW.length);
  private static final double[] OTHER = Arrays.stream(EEG).map(uv -> 3 - uv).toArray();
  private static final double[] MARKER = new double[LENGTH];

  private static MLArray eeg() {
    return struct(
        "EEG", columns("data", OTHER, EEG), texts("chn", "FT7", "O2"), vector("sample_rate", 200));
  }

  private static MLArray eog() {
    return struct(
        "EOG",
        columns("eog", SLOW_OTHER, SLOW_OTHER, SLOW_OTHER),
        columns("eog_h", SLOW_OTHER),
        columns("eog_v", SLOW));
  }

  private static Arguments form(String name, String flags, MLArray... variables) {
    return argumentSet(name, flags, List.of(variables));
  }

  static Stream<Arguments> twoRates() {
    MLArray fs = vector("fs", 125);
    MLArray bare = struct("EEG", rows("data", OTHER, EEG), texts("chn", "FT7", "O2"));
    return Stream.of(
        form("SEED-VIG", "", eeg(), eog()),
        form("the EOG first, beside labels", "", eog(), vector("perclos", 0, 1, 1), eeg()),
        form("inside a struct", "", struct("subject", eeg(), eog())),
        form("one struct named", "--variable=EEG", eeg(), eog()),
        form("the other struct named", "--variable=EOG", eeg(), eog()),
        form("both named", "--variable=EEG,EOG.eog_v", eeg(), eog()),
        form("the rate repeated", "--rate=200", eeg(), eog()),
        form("no rate at all", "--rate=200", bare, eog()),
        form("only the EOG's rate", "", bare, struct("EOG", vector("vertical", SLOW), fs)),
        form(
            "a field of one letter",
            "",
            eeg(),
            struct("eog", vector("h", SLOW_OTHER), vector("v", SLOW))),
        form("a vector of its own", "", eeg(), vector("VEOG", SLOW)),
        form(
            "unnamed electrodes",
            "--veog=4",
            eeg(),
            struct("EOG", rows("x", SLOW_OTHER, SLOW), fs)),
        form(
            "other names, transposed",
            "",
            struct("brain", rows("x", EEG, OTHER), texts("sites", "O2", "Fp1"), vector("Fs", 200)),
            struct("eyes", rows("x", SLOW_OTHER, SLOW), texts("clab", "HEOG", "VEOG"), fs)),
        form(
            "a struct for each channel",
            "",
            struct("O2", vector("values", EEG), vector("fs", 200)),
            struct("VEOG", vector("values", SLOW), fs)),
        form(
            "flat, with a rate, names and a unit for each",
            "",
            rows("eog", SLOW_OTHER, Arrays.stream(SLOW).map(uv -> uv / 1000).toArray()),
            texts("eog_labels", "HEOG", "VEOG"),
            new MLChar("eog_unit", "mV"),
            vector("fs_eog", 125),
            rows("eeg", OTHER, EEG),
            texts("eeg_labels", "O1", "O2"),
            vector("srate", 200)),
        form(
            "two vectors with a rate each",
            "",
            vector("VEOG", SLOW),
            vector("O2", EEG),
            vector("eog_fs", 125),
            vector("eeg_fs", 200)));
  }

  @ParameterizedTest
  @MethodSource
  void twoRates(String flags, List<MLArray> variables) throws IOException {
    Specimen.mat(file, variables.toArray(MLArray[]::new));

    assertInStep(drive(flags));
  }

  private static void assertInStep(Drive drive) throws IOException {
    assertThat(drive.session().rateHz()).isEqualTo(200);
    assertThat(drive.eeg().head(LENGTH)).isEqualTo(EEG);
    assertThat(Arrays.stream(drive.veog().head(LENGTH - 1)).mapToLong(Math::round).toArray())
        .isEqualTo(IntStream.range(0, LENGTH - 1).mapToLong(i -> i * 5L).toArray());
  }

  @Test
  void version73HasTheSameLayout() throws IOException {
    Specimen.mat73(
        file,
        hdf -> {
          WritableGroup eeg = hdf.putGroup("EEG");
          eeg.putDataset("data", new double[][] {OTHER, EEG});
          eeg.putDataset("sample_rate", new double[][] {{200}});
          eeg.putDataset("chn", new int[][] {{'P', 'O'}, {'1', '2'}})
              .putAttribute("MATLAB_class", "char");
          hdf.putGroup("EOG").putDataset("eog_v", new double[][] {SLOW});
        });

    assertInStep(drive());
  }

  @Test
  void aRateThatIsWorkedOutIsTold() throws IOException {
    Specimen.mat(file, eeg(), eog());

    assertThat(drive().veog().label()).isEqualTo("eog_v");
    assertThat(warnings).singleElement().asString().contains("EOG states no rate; using 125 Hz");
  }

  @Test
  void partsThatCoverOtherTimesAreRefused() throws IOException {
    MLArray cut = vector("eog_v", Arrays.copyOf(SLOW, 1105));
    Specimen.mat(file, eeg(), struct("EOG", cut));
    assertRefused("EOG.eog_v states no rate", "1105 samples", "10.0 s");

    Specimen.mat(file, eeg(), struct("EOG", cut, vector("fs", 125)));
    assertRefused("eog_v lasts 8.8 s and O2 10.0 s");
  }

  @Test
  void unnamedEogChannelsAreNotGuessed() throws IOException {
    Specimen.mat(file, eeg(), struct("EOG", rows("eog", SLOW_OTHER, SLOW)));

    assertRefused("no VEOG", "eog 2 (number 4)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--variable=o", "--variable=data", "--variable=o.data"})
  void dataIsFoundBesideWhatAnnotatesIt(String flags) throws IOException {
    for (String other : List.of("marker", "y")) {
      Specimen.mat(
          file,
          struct(
              "o",
              vector("sampFreq", 200),
              columns(other, MARKER),
              columns("timestamp", MARKER, MARKER),
              columns("data", OTHER, VEOG, EEG)));
      Drive drive = drive(flags + " --veog=2 --eeg=3");

      assertThat(drive.veog().head(LENGTH)).isEqualTo(VEOG);
      assertThat(drive.eeg().head(LENGTH)).isEqualTo(EEG);
      assertThat(warnings).isEmpty();
    }
  }

  @Test
  void aStructTakesTheRateBesideItUnlessItHasItsOwn() throws IOException {
    MLArray data = rows("data", VEOG, EEG);
    Specimen.mat(file, struct("o", data, vector("marker", MARKER)), vector("fs", 250));
    assertThat(drive().session().rateHz()).isEqualTo(250);

    Specimen.mat(file, struct("o", data, vector("srate", 200)), vector("fs", 250));
    assertThat(drive().session().rateHz()).isEqualTo(200);
  }
}
