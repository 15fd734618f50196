package dozewatch.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Verdict;
import dozewatch.recordings.marks.Mark;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EndReason;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class TrainingClipTest {
  private final Clip clip = new Clip(100, new float[3000], new float[3000]);

  private static Doze doze(double sd, double ed, EndReason end, Verdict verdict) {
    return new Doze(
        (long) sd,
        "../Anna_B",
        "s",
        0,
        0,
        false,
        "",
        DozeType.Doze1,
        sd,
        sd + 0.5,
        ed,
        ed,
        1,
        "",
        end,
        verdict,
        null,
        null,
        null,
        false);
  }

  @Test
  void neighboursInDoubtAndGapsAreCutOffButFalseOnesAreOpenEyes() {
    Doze real = doze(115, 120, EndReason.EYES_OPENED, Verdict.REAL);
    clip.eeg()[2700] = Float.NaN;

    TrainingClip example =
        TrainingClip.of(
                real,
                clip,
                List.of(
                    doze(101, 104.7, EndReason.EYES_OPENED, null),
                    doze(108, 110, EndReason.EYES_OPENED, Verdict.FALSE),
                    real))
            .orElseThrow();

    assertThat(List.of(example.clip().fromS(), example.clip().toS())).containsExactly(105.0, 127.0);
    assertThat(example.marks()).map(Mark::sd).containsExactly(10.0);
    assertThat(example.marks()).map(Mark::ed).containsExactly(OptionalDouble.of(15));
    assertThat(example.fileName()).matches("annab-\\w{8}_\\w{16}\\.mat");
  }

  @Test
  void anEndThatWasNotSeenIsNotTaught() {
    TrainingClip example =
        TrainingClip.of(doze(115, 125, EndReason.OPENING_INFERRED, Verdict.REAL), clip, List.of())
            .orElseThrow();

    assertThat(example.clip().toS()).isEqualTo(123);
    assertThat(example.marks()).map(Mark::ed).containsExactly(OptionalDouble.empty());
  }

  @Test
  void aFalseDozeHasNoMark() {
    assertThat(
            TrainingClip.of(doze(115, 117, EndReason.EYES_OPENED, Verdict.FALSE), clip, List.of())
                .orElseThrow()
                .marks())
        .isEmpty();
  }
}
