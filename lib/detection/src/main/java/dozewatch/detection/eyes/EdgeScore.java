package dozewatch.detection.eyes;

/**
 * An edge model's score at one hop.
 *
 * @param heightUv the steepest quarter second of the edge that it speaks of
 */
public record EdgeScore(float score, float heightUv) {}
