package dozewatch.recordings.channels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times that are not each sample's own: coarse ones, or those at which bursts arrived. The last row
 * before a step is the least late, so only such rows are kept. A gap is lateness that is never made
 * up.
 */
final class Arrivals {
  private static final double APART_S = 0.25;
  private static final double SHORTEST_GAP_S = 1;

  /** How many marks on each side of a step tell the lateness there. */
  private static final int AROUND = 8;

  /** The last row before a step, its time, and the step. */
  private record Mark(long row, double timeS, double stepS) {}

  private final List<Mark> marks = new ArrayList<>();
  private Mark candidate = new Mark(0, 0, 0);
  private double markedS;
  private long lastRow;
  private double lastS;

  /** The time counts from the first row's. */
  void accept(long row, double timeS) {
    double stepS = timeS - lastS;
    candidate =
        stepS >= candidate.stepS || stepS > APART_S ? new Mark(lastRow, lastS, stepS) : candidate;
    if (stepS > APART_S || timeS - markedS > 2 * APART_S) {
      Limits.checkDuration(marks.size() * APART_S / 2);
      marks.add(candidate);
      markedS = timeS;
      candidate = new Mark(row, timeS, 0);
    }
    lastRow = row;
    lastS = timeS;
  }

  private double usualStepS() {
    return marks.size() < 3 ? 0 : new Steps(marks.stream().mapToDouble(Mark::stepS)).median();
  }

  /** Over the stretches without a long step. */
  double rateHz() {
    double longestS = Math.max(SHORTEST_GAP_S, 1.5 * usualStepS());
    double seconds = 0;
    long rows = 0;
    for (int i = 1; i < marks.size(); i++) {
      if (Math.max(marks.get(i - 1).stepS, marks.get(i).stepS) <= longestS) {
        seconds += marks.get(i).timeS - marks.get(i - 1).timeS;
        rows += marks.get(i).row - marks.get(i - 1).row;
      }
    }
    return seconds > 0 ? rows / seconds : lastRow / lastS;
  }

  List<Timeline.Loss> losses(double rateHz) {
    List<Mark> all = new ArrayList<>(marks);
    all.add(new Mark(lastRow, lastS, 0));
    double shortestS = Math.max(SHORTEST_GAP_S, usualStepS());
    double[] lateS = new double[all.size()];
    List<Timeline.Loss> losses = new ArrayList<>();
    double lostS = 0;
    for (int i = 0; i < all.size() - 1; i++) {
      Mark mark = all.get(i);
      lateS[i] = mark.timeS - mark.row / rateHz - lostS;
      if (mark.stepS > shortestS) {
        double beforeS =
            Arrays.stream(lateS, Math.max(0, i - AROUND + 1), i + 1).min().orElseThrow();
        double afterS =
            all.subList(i + 1, Math.min(all.size(), i + 1 + AROUND)).stream()
                .mapToDouble(next -> next.timeS - next.row / rateHz)
                .min()
                .orElseThrow();
        double gapS = Math.min(afterS - lostS - beforeS, mark.stepS);
        if (gapS > shortestS / 2) {
          losses.add(new Timeline.Loss(mark.row + 1, gapS));
          lostS += gapS;
        }
      }
    }
    return losses;
  }
}
