package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.fail;

import com.jmatio.types.MLArray;
import dozewatch.recordings.bids.Bids;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BidsTest extends FileTestCase {
  private Path root;
  private Path table;

  @BeforeEach
  void dataSet() throws IOException {
    root = file.getParent();
    Files.writeString(root.resolve("dataset_description.json"), "{}");
    file =
        Files.createDirectories(root.resolve("sub-01/ses-2/eeg"))
            .resolve("sub-01_ses-2_task-drive_eeg.mat");
    table = file.resolveSibling("sub-01_ses-2_task-drive_channels.tsv");
  }

  /** Rows are name|type|units|status|description, with semicolons between them. */
  private void write(String rows, double scale) throws IOException {
    List<MLArray> arrays = new ArrayList<>(List.of(vector("fs", 200)));
    for (String row : rows.split(";", -1)) {
      double offset = arrays.size();
      arrays.add(
          vector(
              row.split("\\|", -1)[0],
              Arrays.stream(row.startsWith("O") ? EEG : VEOG)
                  .map(uv -> (uv + offset) * scale)
                  .toArray()));
    }
    Specimen.mat(file, arrays.toArray(MLArray[]::new));
    Files.writeString(
        table,
        ("name|type|units|status|description;" + rows).replace('|', '\t').replace(';', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "VEOG|VEOG|uV|good;O1|EEG|uV|n/a;O2|EEG|uV|BAD, VEOG, O1, O2 is marked bad",
    "VEOG|VEOG|uV|bad;Fp1|EEG|uV|good;O2|EEG|uV|good, Fp1, O2, VEOG is marked bad",
    "EXG3|VEOG|uV|good;Fp1|EEG|uV|good;O2|EEG|uV|good, EXG3, O2, ''",
    "EXG3|VEOG|uV|good;VEOG|VEOG|uV|good;O2|EEG|uV|good, VEOG, O2, ''",
    "EXG3|VEOG|uV|good|below left eye;Fp1|EEG|uV|good;O2|EEG|uV|good, Fp1 - EXG3, O2, no VEOG",
    "IO1|VEOG|uV|good;SO1|VEOG|uV|good;O2|EEG|uV|good, SO1 - IO1, O2, ''",
    "VEOG_lower|VEOG|uV|good;Fp1|EEG|uV|good;O2|EEG|uV|good, Fp1 - VEOG_lower, O2, no VEOG",
    "VEOG|MISC|uV|good;O2|MISC|n/a|good;Oz|EEG|uV|good, VEOG, Oz, O2 has the type MISC",
    "VEOG|MISC|uV|good;O2|MISC|uV|good;Oz|MISC|uV|good, VEOG, O2, ''",
    "VEOG|HEOG|uV|good;Fp1|EOG|uV|good;O2|EEG|uV|good, Fp1, O2, VEOG has the type HEOG"
  })
  void typesAndStatusesChooseTheChannels(String rows, String veog, String eeg, String warning)
      throws IOException {
    write(rows, 1);

    assertThat(List.of(drive().veog().label(), drive().eeg().label())).containsExactly(veog, eeg);
    assertThat(String.join("", warnings))
        .contains(warning)
        .matches(text -> text.contains("channels.tsv") == warning.matches(".*(bad|type.*)"));
  }

  @ParameterizedTest
  @CsvSource({
    "VEOG|VEOG|uV|good;O2|EEG|uV|bad, no O2",
    "VEOG|VEOG|uV|good;Other|ECG|uV|good, no O2",
    "EXG3|VEOG|uV|good;EXG4|VEOG|uV|good;O2|EEG|uV|good, several channels",
    "VEOG|VEOG|uV|good;O2|EEG|uV|noisy, row 3 has the status",
    "VEOG|VEOG|uV|good;O2|EEG|bad, fewer cells"
  })
  void doubtIsRefused(String rows, String words) throws IOException {
    write(rows, 1);

    assertRefused(words);
  }

  @ParameterizedTest
  @CsvSource({"V, 1e-6, false", "mV, 1e-3, false", "µV, 1, false", "V, 1, true"})
  void theListedUnitCountsUnlessTheSignalsSizeRulesItOut(String unit, double scale, boolean warns)
      throws IOException {
    write("VEOG|VEOG|%1$s|good;O2|EEG|%1$s|good".formatted(unit), scale);

    assertThat(drive().eeg().head(1)[0]).isCloseTo(EEG[0] + 2, within(1e-3));
    assertThat(warnings).hasSize(warns ? 1 : 0);
  }

  @Test
  void theNearestTableThatFitsTheNameApplies() throws IOException {
    write("VEOG|VEOG|uV|good;O1|EEG|uV|good;O2|EEG|uV|bad", 1);
    Files.move(table, root.resolve("task-drive_channels.tsv"));
    Files.writeString(
        file.resolveSibling("sub-01_ses-2_task-rest_channels.tsv"), "name\ttype\nO2\tEEG\n");
    assertThat(drive().eeg().label()).isEqualTo("O1");

    Files.writeString(root.resolve("sub-01/sub-01_channels.tsv"), "name\ttype\nO2\tEEG\n");
    assertThat(drive().eeg().label()).isEqualTo("O2");
    assertThat(warnings).last().asString().contains("does not list", "VEOG", "O1");
    assertThat(Bids.names(file)).contains(new Bids.Names("sub-01", "ses-2_task-drive"));
  }

  @Test
  void sideFilesArePassedOverQuietly() throws IOException {
    write("VEOG|VEOG|uV|good;O2|EEG|uV|good", 1);
    for (String name :
        List.of(
            "README",
            "CHANGES",
            "participants.tsv",
            "code/convert.mat",
            "sub-01/sub-01_scans.tsv",
            "sub-01/anat/sub-01_T1w.nii.gz",
            "sub-01/ses-2/eeg/sub-01_ses-2_task-drive_eeg.json",
            "sourcedata/raw.edf")) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.writeString(root.resolve(name), "VEOG\tO2\n");
    }

    assertThat(Folders.expand(root, warnings::add, error -> fail(error))).containsExactly(file);
    assertThat(warnings).singleElement().asString().contains("sourcedata is skipped");
    assertThat(Folders.expand(root.resolve("sourcedata"), warnings::add, error -> fail(error)))
        .hasSize(1);
  }
}
