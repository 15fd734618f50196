package dozewatch.detection.episode;

/** The episode logic's settings. Times are hops of 0.1 s; evidence is the tracker's log odds. */
final class Tuning {
  /** Waking alpha waxes and wanes; only a longer and sure absence is sleep onset. */
  static final int SLEEP_ONSET = 20;

  static final float ALPHA_GONE = -1.5f;

  /** Eyes shut for longer after the alpha make a Doze2; or a tenth of the alpha's length. */
  static final int DOZE1_TOLERANCE = 8;

  /** A doze outlasts a minute without signal, and the two seconds that it takes to trust it. */
  static final int LONGEST_LOSS = 620;

  private Tuning() {}
}
