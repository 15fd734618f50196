package dozewatch.detection.eyes;

/** What the three CLSA models say of one hop. */
public record HopScores(float alpha, EdgeScore rising, EdgeScore falling) {}
