package dozewatch.cli.evaluation;

import dozewatch.detection.Chunk;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Question;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Strip;
import dozewatch.recordings.marks.Mark;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Plays the driver from the marks. They press the key once their eyes have been open for 1.5 s
 * since the chime, also if the alarm has begun by then.
 */
public final class SimulatedAnswers {
  /** Short enough for each question to be heard before its answer is due. */
  public static final double CHUNK_S = 1;

  private static final double REACTION_S = 1.5;
  private static final long NEVER = Long.MAX_VALUE;

  private final List<Mark> marks;
  private long pressHop = NEVER;

  public SimulatedAnswers(List<Mark> marks) {
    this.marks = marks.stream().sorted(Comparator.comparingDouble(Mark::sd)).toList();
  }

  public void hear(Finding finding) {
    if (finding instanceof Question question && question.outcome() == Question.Outcome.PENDING) {
      double pressS = question.at() + REACTION_S;
      for (Mark mark : marks) {
        if (mark.sd() < pressS) {
          pressS = Math.max(pressS, mark.ed().orElse(Double.POSITIVE_INFINITY) + REACTION_S);
        }
      }
      pressHop = Math.round(pressS * Strip.HOPS_PER_SECOND);
    }
  }

  public CabInput at(long hop) {
    return CabInput.key(hop == pressHop);
  }

  /** As a cab would send it. */
  public Chunk addTo(Chunk chunk) {
    float[] key = new float[chunk.length()];
    for (int i = 0; i < key.length; i++) {
      key[i] = CabInput.hopOf(chunk, i) == pressHop ? 1 : 0;
    }
    return chunk.with(Map.of(CabInput.ANSWER, key));
  }
}
