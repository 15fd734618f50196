package dozewatch.bench;

/** When each driver's latest chunks passed one point. A driver is stamped by one thread. */
final class Stamps {
  private static final int KEPT = 256;

  private final long[][] timesMs;
  private final int[] counts;

  Stamps(int drivers) {
    timesMs = new long[drivers][KEPT];
    counts = new int[drivers];
  }

  void addNext(int driver, long timeMs) {
    timesMs[driver][counts[driver]++ % KEPT] = timeMs;
  }

  /** NaN for a chunk that is no longer kept. */
  double of(int driver, int chunk) {
    return counts[driver] - chunk > KEPT ? Double.NaN : (double) timesMs[driver][chunk % KEPT];
  }
}
