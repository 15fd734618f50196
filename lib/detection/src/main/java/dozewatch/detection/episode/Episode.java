package dozewatch.detection.episode;

import dozewatch.detection.Session;

/**
 * A finished doze: eyes shut from {@code sd} to {@code ed}, alpha from {@code sa} to {@code ea}.
 */
public record Episode(
    Session session,
    String id,
    DozeType type,
    double sd,
    double sa,
    double ea,
    double ed,
    double confidence,
    String modelVersion,
    EndReason endReason)
    implements Finding {}
