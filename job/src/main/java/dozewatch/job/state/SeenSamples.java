package dozewatch.job.state;

import dozewatch.detection.Chunk;
import dozewatch.detection.Stored;
import java.util.Arrays;

/**
 * Checksums of a few of a session's samples, which tell a resend from a counter that started again.
 * They lie closest at the session's two ends, where either begins, so a day needs about seventy.
 */
final class SeenSamples {
  enum Match {
    SAME,
    DIFFERENT,
    /** The chunk holds none of the samples that are remembered. */
    UNKNOWN
  }

  private static final int PROBES_PER_SECOND = 10;
  private static final int SPARE = 8;

  private final int step;

  /** Ascending. Probe {@code k} is of the sample {@code k * step}. */
  private int[] probes = new int[SPARE];

  private short[] sums = new short[SPARE];
  private int count;

  SeenSamples(double rateHz) {
    step = (int) (rateHz / PROBES_PER_SECOND);
  }

  /** Takes the session's samples in order and once. */
  void add(Chunk chunk) {
    for (long k = (chunk.firstSample() + step - 1) / step; k * step < chunk.endSample(); k++) {
      if (isPresent(chunk, k)) {
        if (count == probes.length) {
          thin();
        }
        probes[count] = (int) k;
        sums[count++] = sum(chunk, k);
      }
    }
  }

  Match compare(Chunk chunk) {
    Match match = Match.UNKNOWN;
    for (int i = 0; i < count; i++) {
      if (isPresent(chunk, probes[i])) {
        if (sum(chunk, probes[i]) != sums[i]) {
          return Match.DIFFERENT;
        }
        match = Match.SAME;
      }
    }
    return match;
  }

  /** Keeps two for each doubling of the distance from the nearer end. */
  private void thin() {
    int first = probes[0];
    int newest = probes[count - 1];
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int distance = Math.min(probes[i] - first, newest - probes[i]);
      if (i == 0 || distance < 4L * Integer.lowestOneBit(probes[i])) {
        probes[kept] = probes[i];
        sums[kept++] = sums[i];
      }
    }
    count = kept;
    probes = Arrays.copyOf(probes, count + SPARE);
    sums = Arrays.copyOf(sums, count + SPARE);
  }

  /** A producer may send again, whole, what it first sent as missing. */
  private boolean isPresent(Chunk chunk, long probe) {
    long at = probe * step - chunk.firstSample();
    return at >= 0
        && at < chunk.length()
        && !Float.isNaN(chunk.veog()[(int) at] + chunk.eeg()[(int) at]);
  }

  private short sum(Chunk chunk, long probe) {
    int at = (int) (probe * step - chunk.firstSample());
    int bits = 31 * Float.hashCode(chunk.veog()[at]) + Float.hashCode(chunk.eeg()[at]);
    return (short) (bits ^ bits >>> Short.SIZE);
  }

  void store(Stored stored) {
    // With the same room, it thins at the same samples, and a restart changes no result.
    int room = stored.of(probes.length);
    if (room != probes.length) {
      probes = new int[room];
      sums = new short[room];
    }
    count = stored.of(count);
    for (int i = 0; i < count; i++) {
      probes[i] = stored.of(probes[i]);
      sums[i] = stored.asShort(sums[i]);
    }
  }
}
