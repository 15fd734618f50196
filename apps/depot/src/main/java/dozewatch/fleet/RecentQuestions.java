package dozewatch.fleet;

import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One session's latest questions. */
public final class RecentQuestions {
  private static final int KEPT = 20;

  /**
   * @param atS in session seconds
   */
  public record Asked(double atS, QuestionOutcome outcome, double waitedS) {}

  private final NavigableMap<Double, Asked> byTime = new TreeMap<>();

  void accept(QuestionRecord question) {
    var asked = new Asked(question.getAt(), question.getOutcome(), question.getWaitedS());
    if (asked.outcome == QuestionOutcome.WITHDRAWN) {
      byTime.remove(asked.atS);
    } else if (asked.outcome == QuestionOutcome.PENDING) {
      // After a restart the job asks again what already has its outcome.
      byTime.putIfAbsent(asked.atS, asked);
    } else {
      byTime.put(asked.atS, asked);
    }
    if (byTime.size() > KEPT) {
      byTime.pollFirstEntry();
    }
  }

  List<Asked> newestFirst() {
    return List.copyOf(byTime.descendingMap().values());
  }
}
