package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class TableFilesTest extends FileTestCase {
  private final String csv = Specimen.table("time,VEOG,O2\n", "%.3f,%.1f,%.1f\n");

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

  @Test
  void aChannelInPercentIsNoCandidate() throws IOException {
    Files.writeString(
        file,
        "time,VEOG,O2,O1\ns,uV,%,uV\n"
            + Specimen.lines(i -> i / 200.0 + "," + VEOG[i] + ",97," + EEG[i] + "\n"));

    assertThat(drive().eeg().label()).isEqualTo("O1");
  }

  @Test
  void junkTimesInATableAreIgnoredAsInXdf() throws IOException {
    Files.writeString(
        file,
        "time,VEOG,O2\n"
            + Specimen.lines(
                i -> (i == 700 ? 0 : 5000 + i / 200.0) + "," + VEOG[i] + "," + EEG[i] + "\n"));

    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).singleElement().asString().contains("1 sample(s)", "701");
  }
}
