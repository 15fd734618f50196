package dozewatch.detection.episode;

import dozewatch.detection.Policy;
import dozewatch.detection.QuestionPolicy;

/** The settings of the two sums: the one that starts a doze, and the lower one that asks. */
public record Rules(StartRule alarm, StartRule question) {
  public static Rules of(float threshold) {
    return new Rules(
        new StartRule(threshold, Policy.LIMIT_ODDS_S, Policy.KICK_ODDS),
        new StartRule(
            threshold - QuestionPolicy.BELOW_ALARM_ODDS,
            QuestionPolicy.LIMIT_ODDS_S,
            QuestionPolicy.KICK_ODDS));
  }
}
