package dozewatch.detection.episode;

/**
 * The settings of {@link EvidenceSum} that validation chooses. All are in the tracker's log odds.
 *
 * @param threshold the lowest bar, above which evidence adds up
 * @param limit the sum that starts a doze, in log odds times seconds
 * @param kick what a sure rising edge adds to the evidence
 */
public record StartRule(float threshold, float limit, float kick) {}
