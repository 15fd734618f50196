package dozewatch.detection.scoring;

import dozewatch.detection.signal.Strip;

/** Spares the edge models the windows in which the VEOG moves too little to count as an edge. */
final class StillnessGate {
  /** Smaller than any eyelid, even on a forehead electrode. */
  private static final float MIN_EDGE_UV = 50;

  /** An edge's height is its steepest change over this many samples. */
  private static final int EDGE_SAMPLES = 25;

  /** That change starts within this many samples, which begin the given lead before the event. */
  private static final int SEARCH_SAMPLES = 30;

  private static final int RISE_LEAD = 23;
  private static final int FALL_LEAD = 38;

  private StillnessGate() {}

  /** The height of the edge that {@code task}'s window, ending before {@code end}, speaks of. */
  static float height(Task task, float[] veog, int end) {
    int event = end - task.lagHops() * Strip.HOP_SAMPLES;
    return task == Task.RISING
        ? steepest(veog, event - RISE_LEAD, SEARCH_SAMPLES, 1)
        : steepest(veog, event - FALL_LEAD, SEARCH_SAMPLES, -1);
  }

  static boolean passes(Task task, float[] veog, int end) {
    return switch (task) {
      case ALPHA -> true;
      case RISING -> height(task, veog, end) >= MIN_EDGE_UV;
      case FALLING -> height(task, veog, end) >= MIN_EDGE_UV / 2;
    };
  }

  /** The largest change up (sign 1) or down (-1) that starts at one of {@code count} samples. */
  private static float steepest(float[] samples, int first, int count, int sign) {
    // Positive floats are in the order of their bits, and a maximum of integers needs no branch.
    int steepest = 0;
    for (int i = first; i < first + count; i++) {
      steepest =
          Math.max(
              steepest, Float.floatToRawIntBits(sign * (samples[i + EDGE_SAMPLES] - samples[i])));
    }
    return Float.intBitsToFloat(steepest);
  }
}
