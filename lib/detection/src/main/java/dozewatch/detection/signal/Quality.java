package dozewatch.detection.signal;

/** The condition of one channel. Stored by ordinal: add new ones at the end. */
public enum Quality {
  GOOD,
  MISSING,
  FLAT,
  CLIPPED,
  NOISY,
  /** The same signal as the other channel. */
  BRIDGED;

  private static final Quality[] ALL = values();

  public static Quality of(byte ordinal) {
    return ALL[ordinal];
  }
}
