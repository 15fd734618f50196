package dozewatch.detection.eyes;

import dozewatch.detection.Stored;

/** The alpha's level and its model's score, averaged over up to so many hops. */
final class AlphaMean {
  private final int span;
  private int hops;
  private float level;
  private float score;

  AlphaMean(int span) {
    this.span = span;
  }

  void add(float newLevel, float newScore) {
    hops = Math.min(hops + 1, span);
    level += (newLevel - level) / hops;
    score += (newScore - score) / hops;
  }

  void restart() {
    hops = 0;
  }

  /** From 0 to 1. */
  float fullness() {
    return (float) Math.sqrt((double) hops / span);
  }

  void describe(float usualLevel, CueList cues) {
    cues.add(Cue.ALPHA_MEANS, 2 * (level - usualLevel));
    cues.add(Cue.ALPHA_MEANS, 1.5f * score);
  }

  void store(Stored stored) {
    hops = stored.of(hops);
    level = stored.of(level);
    score = stored.of(score);
  }
}
