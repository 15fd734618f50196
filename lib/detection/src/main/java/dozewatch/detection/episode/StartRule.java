package dozewatch.detection.episode;

import dozewatch.detection.Policy;

/**
 * The settings of {@link EvidenceSum} that validation chooses. All are in the tracker's log odds.
 *
 * @param threshold the lowest bar, above which evidence adds up
 * @param limit the sum that starts a doze, in log odds times seconds
 * @param kick what a sure rising edge adds to the evidence
 */
public record StartRule(float threshold, float limit, float kick) {
  public static StartRule of(float threshold) {
    return new StartRule(threshold, Policy.LIMIT_ODDS_S, Policy.KICK_ODDS);
  }
}
