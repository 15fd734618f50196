package dozewatch.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Rules;
import dozewatch.detection.episode.StartRule;
import dozewatch.detection.eyes.Sensitivity;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.recordings.PlainFiles;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateTest {
  @TempDir Path folder;
  Path drive;
  Path marks;

  /** Doze1 at 10 to 14 s and at 30 to 34 s; Doze2 at 50 to 60 s; shut from 68 s to the end. */
  @BeforeEach
  void draw() {
    var sketch = new Sketch(72, 100).doze(10, 10.5, 14, 14).doze(30, 30.5, 34, 34);
    sketch.doze(50, 50.5, 53, 60).doze(68, 68.5, 99, 99);
    drive = folder.resolve("drive.mat");
    marks = folder.resolve("drive.marks.csv");
    Signal veog = Signal.of("VEOG", 100, sketch.veog);
    PlainFiles.write(
        drive,
        new Drive("", sketch.session, veog, Signal.of("O2", 100, sketch.eeg), List.of()),
        List.of());
  }

  private JsonNode pooled(String rows, Object... flags) throws IOException {
    Files.writeString(marks, "sd,ed,Doze Type\n" + rows);
    return Outcome.of("evaluate", drive, "--json", List.of(flags)).json().get("pooled");
  }

  @Test
  void matchesOneToOneAtHalfOverlap() throws IOException {
    // Two marks on one doze; an overlap of 0.4; a wrong type; an open end.
    JsonNode pooled = pooled("10,14,Doze1\n10.5,14,Doze1\n30,40,Doze1\n51,60,Doze1\n68,,\n");

    assertThat(pooled.get("matched").asInt()).isEqualTo(3);
    assertThat(pooled.get("precision").asDouble()).isEqualTo(0.75);
    assertThat(pooled.get("recall").asDouble()).isEqualTo(0.6);
    assertThat(pooled.get("f1").asDouble()).isEqualTo(0.6667);
    assertThat(pooled.get("false_dozes_per_hour").asDouble()).isEqualTo(50);
    assertThat(pooled.at("/type_confusion/Doze1/Doze2").asInt()).isEqualTo(1);
    assertThat(pooled.get("type_accuracy").asDouble()).isEqualTo(0.5);
    assertThat(pooled.at("/error_s/sd/p95").asDouble()).isCloseTo(0.9, within(0.15));
    assertThat(pooled.at("/error_s/ed/count").asInt()).isEqualTo(2);
    assertThat(pooled.at("/alert_delay_s/median").asDouble()).isBetween(1.0, 2.0);
  }

  @Test
  void aMarkIsWarnedOfInTimeOnlyIfItsAlertCameSoSoon() throws IOException {
    // Alerts come about 1.5 s after the eyes shut. These marks start earlier, and one is missed.
    JsonNode warned = pooled("10,14,\n20,24,\n29,34,\n47,60,\n").get("warned_within_s");

    assertThat(warned.toString()).isEqualTo("{\"2\":0.25,\"3\":0.5,\"6\":0.75,\"30\":0.75}");
    assertThat(Outcome.of("evaluate", drive).succeeded().out())
        .containsPattern("alert_s +in_2s +in_3s +in_6s")
        .containsPattern("pooled .* 0.25 +0.50 +0.75");
    assertThat(pooled("").at("/warned_within_s/3").isNull()).isTrue();
  }

  @Test
  void validationTriesRulesOnTheDetectorThatEvaluateRuns() throws IOException {
    float normal = ModelLibrary.shipped().fallback().tracker().alarmOddsAt(Sensitivity.NORMAL);
    Rules rules = Rules.of(normal);
    String settings = "99,1,1,99,1,1," + words(rules.alarm()) + "," + words(rules.question());

    List<String> tried =
        Outcome.of("try-rules", drive, "--settings", settings).succeeded().out().lines().toList();

    assertThat(tried).hasSize(2);
    assertThat(tried.get(0)).contains("\"dozes\":[]");
    assertThat(tried.get(1)).isEqualTo(Outcome.of("evaluate", drive, "--json").json().toString());

    Files.writeString(marks, "sd,ed\n10,14\n");
    assertThat(Outcome.of("try-rules", drive, "--ask", "--settings", settings).out().lines())
        .last()
        .isEqualTo(Outcome.of("evaluate", drive, "--ask", "--json").json().toString());
  }

  private static String words(StartRule rule) {
    return rule.threshold() + "," + rule.limit() + "," + rule.kick();
  }

  @Test
  void withAskOpenEyesAnswerAndShutOnesDoNot() throws IOException {
    var still = new Sketch(140, 100);
    Signal veog = Signal.of("VEOG", 100, still.veog);
    var unblinking = new Drive("", still.session, veog, Signal.of("O2", 100, still.eeg), List.of());
    Path file = folder.resolve("still.mat");
    PlainFiles.write(file, unblinking, List.of());
    Files.writeString(marks, "sd,ed\n117,130\n");

    JsonNode asked = Outcome.of("evaluate", file, "--marks", marks, "--ask", "--json").json();

    assertThat(asked.at("/files/0/questions").findValuesAsText("at"))
        .containsExactly("60.1", "121.7");
    assertThat(asked.at("/files/0/questions").findValuesAsText("answered"))
        .containsExactly("true", "false");
    assertThat(asked.at("/files/0/dozes/0/alert").asDouble()).isEqualTo(124.7);
    assertThat(asked.at("/files/0/dozes/0/ed").asDouble()).isCloseTo(131, within(0.51));
    assertThat(asked.at("/pooled/asked_or_warned_within_s").toString())
        .isEqualTo("{\"3\":0.0,\"6\":1.0,\"10\":1.0}");
    assertThat(asked.at("/pooled/needless_questions_per_hour").asDouble())
        .isCloseTo(3600 / 127.0, within(0.1));
    assertThat(Outcome.of("evaluate", file, "--marks", marks, "--ask").err()).contains("simulated");
    assertThat(Outcome.of("evaluate", file, "--marks", marks, "--json").out())
        .doesNotContain("question");
  }

  @Test
  void noRowsMeansEyesOpenThroughout() throws IOException {
    JsonNode pooled = pooled("");

    assertThat(pooled.get("false_dozes").asInt()).isEqualTo(4);
    assertThat(pooled.get("recall").isNull()).isTrue();
    assertThat(Outcome.of("evaluate", drive).succeeded().out()).contains("pooled", "200.00");
  }

  @Test
  void fromAndToRestrictMarksDetectionsAndTime() throws IOException {
    JsonNode pooled = pooled("2,4,Doze1\n30,34,Doze1\n", "--from", 26, "--to", 62);

    assertThat(pooled.get("marks").asInt()).isEqualTo(1);
    assertThat(pooled.get("false_dozes_per_hour").asDouble()).isEqualTo(100);
  }

  @Test
  void missingMarksAndMarksInMillisecondsAreRefused() throws IOException {
    Files.writeString(marks, "sd,ed\n10000,14000\n");
    Outcome.of("evaluate", drive).refused("10000", "seconds");
    Files.delete(marks);
    Outcome.of("evaluate", drive).refused("drive.marks.csv", "--marks");
  }

  @Test
  void marksInMinutesGetAWarning() throws IOException {
    Files.writeString(marks, "sd,ed\n0.167,0.233\n0.5,0.567\n0.833,1\n");

    assertThat(Outcome.of("evaluate", drive).succeeded().err()).contains("in seconds");
  }

  @Test
  void exportCutsOutAStretchWithNoUnmarkedDoze() throws IOException {
    Files.writeString(marks, "sd,ed\n10,14\n30,34\n50,60\n68,\n");
    Path copy = folder.resolve("copy.mat");

    Outcome outcome = Outcome.of("export", drive, copy, "--from=12", "--to=55").succeeded();

    assertThat(outcome.err()).contains("36.0 s from 14.000 s");
    assertThat(Files.readAllLines(folder.resolve("copy.marks.csv")))
        .containsExactly("sa,ea,sd,ed,Doze Type", ",,16.0,20.0,");
    assertThat(Outcome.of("evaluate", copy, "--json").json().at("/pooled/f1").asDouble()).isOne();
    Outcome.of("export", drive, folder.resolve("none.mat"), "--from=51", "--to=55")
        .refused("--from");
  }

  @Test
  void aVeogInItsOwnUnitIsWarnedOfAndCanBeSettled() {
    String expected = Outcome.of("detect", drive).out();

    assertThat(Outcome.of("detect", drive, "--veog-unit=nV").err()).contains("--veog-unit");
    assertThat(Outcome.of("detect", drive, "--unit=uV", "--veog-unit=1000nV").out())
        .isEqualTo(expected);
  }

  @Test
  void exportKeepsTheEpisodesAndTheMarks() throws IOException {
    JsonNode before = pooled("10,14,Doze1\n68,,\n");
    Path copy = folder.resolve("new/copy.mat");

    Outcome.of("export", drive, copy).succeeded();

    assertThat(Outcome.of("evaluate", copy, "--json").json().get("pooled")).isEqualTo(before);
  }
}
