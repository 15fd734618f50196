package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.recordings.marks.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventMarksTest extends FileTestCase {
  private List<List<Double>> read(String... labels) {
    return spans(MarkFiles.read(file, new DozeLabels(List.of(labels)), warnings::add));
  }

  private static List<List<Double>> spans(List<Mark> marks) {
    return marks.stream().map(mark -> List.of(mark.sd(), mark.ed().orElseThrow())).toList();
  }

  private void events(String rows) throws IOException {
    Files.writeString(file, ("onset|duration|trial_type|value\n" + rows).replace('|', '\t'));
  }

  @Test
  void onlyDozeTypesCountUnlessLabelsAreNamed() throws IOException {
    events(
        """
        5.125|2|Doze2|1
        1|1.1|doze 1|2
        n/a|n/a|say "go|3
        9|3|Eyes closed|4
        20|1|stimulus|nod
        """);

    assertThat(read()).containsExactly(List.of(1.0, 2.1), List.of(5.125, 7.125));
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("\"Eyes closed\" (1)", "nod", "--doze-label");
    assertThat(MarkFiles.read(file, new DozeLabels(List.of()), warning -> {}))
        .map(mark -> mark.type().orElseThrow())
        .containsExactly(DozeType.DOZE1, DozeType.DOZE2);
    assertThat(read("eyes closed", "nod")).containsExactly(List.of(9.0, 12.0), List.of(20.0, 21.0));
    assertThat(warnings).hasSize(1);
    assertThat(read("eyes shut")).isEmpty();
    assertThat(warnings)
        .last()
        .asString()
        .contains("no event has the label eyes shut", "Eyes closed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1|2|eyes closed|1; none of its labels",
        "1|n/a|Doze1|1; row 2: \"Doze1\" has no duration",
        "1|0|Doze1|1; no duration",
        "n/a|2|Doze1|1; row 2: it has no onset",
        "00:01:02|2|Doze1|1; number of seconds",
        "1|5|2|Doze1|1; more cells",
        "1|2|\"Doze1|1/5|2|Doze1\"|1; opens a quote",
        "1|2|Doze1|\"1; never closes"
      })
  void whatCannotBeAMarkIsRefused(String rows, String words) throws IOException {
    events(rows.replaceAll("(?<=1)/", "\n"));

    assertThatThrownBy(this::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void eventsSurviveAnyOrderOfRowsAndColumns() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      var random = new Random(seed);
      List<String> columns =
          new ArrayList<>(List.of("onset", "duration", "trial_type", "sample", "HED"));
      Collections.shuffle(columns, random);
      List<List<Double>> spans = new ArrayList<>();
      List<String> rows = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        double onset = 10 * i + random.nextInt(32) / 8.0;
        double duration = 1 + random.nextInt(32) / 8.0;
        spans.add(List.of(onset, onset + duration));
        Map<String, String> cells =
            Map.of(
                "onset",
                "" + onset,
                "duration",
                "" + duration,
                "trial_type",
                "Doze",
                "sample",
                "n/a",
                "HED",
                "1,5");
        rows.add(columns.stream().map(cells::get).collect(Collectors.joining("\t")));
      }
      Collections.shuffle(rows, random);
      Files.writeString(file, String.join("\t", columns) + "\n" + String.join("\n", rows));

      assertThat(read()).as("seed %d", seed).isEqualTo(spans);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void annotationsCountFromTheFirstSample(boolean isBdf) throws IOException {
    EdfBytes edf = isBdf ? new EdfBytes().bdf() : new EdfBytes();
    Files.write(
        file,
        edf.onsets(record -> 0.25 + record)
            .annotations(
                "+6.25~2|Lider zu ü|note|\0+1.25~1.5|Doze1@@O2|Doze1@@VEOG|\0",
                "",
                "+3|Lights off|\0")
            .build());

    assertThat(read()).containsExactly(List.of(1.0, 2.5));
    assertThat(warnings).singleElement().asString().contains("Lights off", "note");
    assertThat(read("Lider zu ü")).containsExactly(List.of(6.0, 8.0));
    assertThat(MarkFiles.of(file)).contains(file);
  }

  @Test
  void annotationsOfAFileThatStartsLaterAreMoved() throws IOException {
    Files.write(file, new EdfBytes().build());
    Path scored = file.resolveSibling("scored.edf");
    for (Map.Entry<String, Double> start : Map.of("08.00.03", 4.0, "23.00.00", 1.0).entrySet()) {
      Files.write(
          scored, with(new EdfBytes().annotations("+1~2|Doze1|").build(), 176, start.getKey()));
      List<Mark> marks = MarkFiles.read(scored, new DozeLabels(List.of()), warnings::add);

      assertThat(spans(MarkFiles.onTheClockOf(drive(), scored, marks, warnings::add)))
          .containsExactly(List.of(start.getValue(), start.getValue() + 2));
      assertThat(warnings).last().asString().contains("s after");
    }
    assertThat(MarkFiles.of(file)).isEmpty();
  }
}
