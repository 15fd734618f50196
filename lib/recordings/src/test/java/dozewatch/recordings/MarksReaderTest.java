package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import dozewatch.detection.RealData;
import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.recordings.marks.Mark;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarksReaderTest {
  private static final OptionalDouble NONE = OptionalDouble.empty();
  private static final List<Mark> EXPECTED =
      List.of(
          new Mark(5.5, NONE, NONE, OptionalDouble.of(9.125), Optional.of(DozeType.DOZE1)),
          new Mark(1234, NONE, NONE, NONE, Optional.of(DozeType.DOZE2)));

  private final List<String> warnings = new ArrayList<>();
  private Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("marks");
  }

  private List<Mark> read() {
    return MarkFiles.read(file, new DozeLabels(List.of()), warnings::add);
  }

  @Test
  void aDozeWithNoAlphaIsAMarkWithNoType() throws IOException {
    Files.writeString(file, "sd,ed,type\n5.5,9.125,UNKNOWN\n");

    assertThat(read())
        .containsExactly(new Mark(5.5, NONE, NONE, OptionalDouble.of(9.125), Optional.empty()));
  }

  private void workbook(Consumer<Worksheet> fill) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        var workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "sd is hard to see");
      Worksheet sheet = workbook.newWorksheet("Marks");
      sheet.value(0, 0, "Drive 7");
      sheet.value(2, 1, "TYPE");
      sheet.value(2, 2, "Ed");
      sheet.value(2, 3, " sd (s)");
      sheet.value(3, 1, 1);
      sheet.value(3, 2, 9.125);
      sheet.value(3, 3, " 5,5");
      sheet.value(5, 1, "doze 2");
      sheet.value(5, 3, "1234");
      fill.accept(sheet);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sd,ed,Doze Type\n5.5,9.125,Doze1\n1234,,Doze2",
        "\uFEFFsep=;\r\nDrive 7;;\r\nED;doze_type;SD\r\n9,125;DOZE1;5,5\r\n;;\r\n;2;1.234\r\n",
        "sd\ted\ttype\r5.5 \t\u00A09.125\tdoze1\r1,234.0\tNaN\tDoze2",
        "# marks\n\"sd\", \"ed\", \"type\"\n\"5,5\", \"9,125\", Doze1\n1 234,,Doze2,,"
      })
  void textAsPeopleSaveIt(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16")) {
      Files.writeString(file, text, Charset.forName(charset));

      assertThat(read()).isEqualTo(EXPECTED);
    }
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sd,ed/5,5,9,1|more cells",
        "sd,ed/\"1,234\",2000|thousands",
        "sd,ed/0:05,0:09|seconds",
        "sd,ed/-1,2|seconds",
        "sd (ms),ed (ms)/1,2|no header",
        "sd,ed,type/1,2,Doze3|Doze3",
        "sd,ed,sd/1,2,3|twice"
      })
  void whatCouldBeMisreadIsRefused(String text, String cause) throws IOException {
    Files.writeString(file, text.replace('/', '\n'));

    assertThatThrownBy(this::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void findsTheSheetAndTheHeader() throws IOException {
    workbook(sheet -> {});

    assertThat(read()).isEqualTo(EXPECTED);
  }

  @Test
  void aBackwardsRowIsWarnedOfBySheetAndRow() throws IOException {
    workbook(sheet -> sheet.value(5, 2, 1000));

    assertThat(read()).hasSize(2);
    assertThat(warnings).singleElement().asString().contains("sheet \"Marks\", row 6", "backwards");
  }

  @Test
  void aFormulaWithNoResultAndATimeOfDayAreRefused() throws IOException {
    workbook(sheet -> sheet.formula(5, 2, "D6+2"));
    assertThatThrownBy(this::read).hasMessageContainingAll("row 6", "D6+2");

    workbook(sheet -> sheet.style(3, 2).format("mm:ss").set());
    assertThatThrownBy(this::read).hasMessageContainingAll("row 4", "time of day");
  }

  @Test
  void aDamagedWorkbookIsReadOrRefused() throws IOException {
    workbook(sheet -> {});
    byte[] intact = Files.readAllBytes(file);
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged = intact.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      Files.write(file, damaged);
      try {
        assertThat(read()).hasSizeLessThanOrEqualTo(2);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"S1,66,0", "S3,46,13", "S4,36,0", "S5,31,0", "S7,21,0"})
  void theAuthorsSheets(String driver, int rows, int overlaps) {
    file = RealData.path("driving/%1$s/MarkTestingdata_%1$s.xlsx".formatted(driver));

    assertThat(read()).hasSize(rows).allMatch(mark -> mark.type().isPresent());
    assertThat(warnings).filteredOn(warning -> warning.contains("overlaps")).hasSize(overlaps);
  }
}
