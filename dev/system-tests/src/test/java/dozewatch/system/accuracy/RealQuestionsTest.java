package dozewatch.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.Sketch;
import dozewatch.detection.episode.Question;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Guards against regressions. The shipped models saw these people, so this shows no accuracy. */
class RealQuestionsTest {
  @TempDir Path folder;

  /** Each of these people blinks twice within a second of that time, and not again soon. */
  @ParameterizedTest
  @CsvSource({"eegmmidb-p007_R12, 36.2", "eegmmidb-p012_R04, 90.6", "mumtaz-p02_open, 26.6"})
  void aRealPairOfBlinksAnswersButItsSecondAloneDoesNot(String name, double firstS) {
    Sketch real = RealSignalTest.read("people/open/" + name);

    assertThat(outcomeOfChimeAt(real, firstS - 0.7)).isEqualTo(Question.Outcome.ANSWERED_BY_BLINKS);
    assertThat(outcomeOfChimeAt(real, firstS - 0.1)).isEqualTo(Question.Outcome.UNANSWERED);
  }

  private static Question.Outcome outcomeOfChimeAt(Sketch real, double atS) {
    Chunk whole = real.chunks(() -> real.veog.length).get(0);
    float[] chime = new float[whole.length()];
    chime[(int) (atS * real.session.rateHz())] = 1;
    Chunk asked = whole.with(Map.of("ANSWER", new float[chime.length], "CHIME", chime));
    return Sketch.find(Question.class, List.of(asked)).stream()
        .filter(question -> question.cause() == Question.Cause.CAB)
        .toList()
        .get(1)
        .outcome();
  }

  @Test
  void realSleepSeldomAnswersAndSoundsWithin70Seconds() throws IOException {
    Path shut = Files.writeString(folder.resolve("shut.csv"), "sd,ed\n0,\n");
    List<Path> sleeps =
        RealData.recordings("people/sleep").stream()
            .filter(file -> Files.exists(Path.of(file.toString().replace(".mat", ".asleep.csv"))))
            .toList();

    JsonNode files =
        Outcome.of("evaluate", sleeps, "--marks", shut, "--ask", "--json").json().get("files");

    List<JsonNode> answers = files.findValues("answered");
    assertThat(answers).hasSizeGreaterThan(40);
    assertThat(answers)
        .filteredOn(JsonNode::asBoolean)
        .hasSizeLessThanOrEqualTo(answers.size() / 20);
    // Two sleepers twitch like blinks before their scored stretch, which puts the question off.
    assertThat(files).filteredOn(file -> !soundsBy(file, 70)).hasSizeLessThanOrEqualTo(2);
  }

  private static boolean soundsBy(JsonNode file, double limitS) {
    for (JsonNode span : file.get("bad_signal")) {
      if (span.get(0).asDouble() + 2 <= Math.min(limitS, span.get(1).asDouble())) {
        return true;
      }
    }
    return file.get("dozes").findValues("alert").stream().anyMatch(at -> at.asDouble() <= limitS);
  }

  /** What the shipped models reach. Raise it with better ones. */
  @ParameterizedTest
  @CsvSource({"closures, 58, 51", "people/closures, 21, 18"})
  void realClosuresGetAQuestionOrAnAlertWithinTenSeconds(String name, int marks, int inTime)
      throws IOException {
    JsonNode pooled =
        Outcome.of("evaluate", "--ask", "--json", RealData.path(name)).json().get("pooled");

    assertThat(Math.round(marks * pooled.at("/asked_or_warned_within_s/10").asDouble()))
        .isGreaterThanOrEqualTo(inTime);
  }
}
