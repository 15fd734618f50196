package dozewatch.detection.episode;

/**
 * A peak in the rising or the falling model's score.
 *
 * @param hop when the eyes start closing or finish opening
 * @param odds the score as log odds
 */
record Edge(long hop, float odds) {}
