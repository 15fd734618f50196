package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import java.util.Arrays;

/** The tracker's inputs for one hop, which must be added in the order of {@link Cue}. */
final class CueList {
  /** An artefact must not weigh more than anything seen in training. */
  private static final float LIMIT = 4;

  private static final Cue[] COLUMNS = Cue.COLUMNS.toArray(Cue[]::new);

  private final float[] values = new float[Tracker.CUES];
  private int size;
  private int partStart;

  /** One NaN would stay in the network's memory for good. */
  void add(Cue cue, float value) {
    if (cue != COLUMNS[size]) {
      throw new IllegalStateException(cue + " in the place of " + COLUMNS[size]);
    }
    values[size++] = Float.isNaN(value) ? 0 : Floats.clamp(value, -LIMIT, LIMIT);
  }

  /** Linear while small, and like a square root when large. */
  void addSquashed(Cue cue, float value) {
    add(cue, value / (float) Math.sqrt(1 + Math.abs(value)));
  }

  /** Ends the cues of one source, which are all 0 if it cannot be trusted. */
  void endPart(boolean isTrusted) {
    if (!isTrusted) {
      Arrays.fill(values, partStart, size, 0);
    }
    partStart = size;
  }

  float[] values() {
    if (size != values.length) {
      throw new IllegalStateException(size + " cues");
    }
    return values;
  }
}
