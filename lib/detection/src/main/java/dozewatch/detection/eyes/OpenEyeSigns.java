package dozewatch.detection.eyes;

/**
 * What a hop of one channel is worth as an example of open eyes.
 *
 * @param isClean the channel has had no fault for two seconds
 * @param moved the eyes blinked, closed or opened
 * @param hadEdge the eyes may have closed or opened
 * @param likelyOpen the eyes have blinked or opened lately, and not closed since
 */
record OpenEyeSigns(
    boolean isClean, boolean blinked, boolean moved, boolean hadEdge, boolean likelyOpen) {}
