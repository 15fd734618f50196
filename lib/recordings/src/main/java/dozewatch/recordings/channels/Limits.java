package dozewatch.recordings.channels;

import static dozewatch.detection.BadInputException.require;

/** How large a recording may be. Readers check what a header claims before they act on it. */
public final class Limits {
  public static final int MAX_CHANNELS = 4096;

  private static final int MAX_HOURS = 72;
  private static final long MAX_SAMPLES = MAX_HOURS * 3600L * 4096;

  private Limits() {}

  public static void check(long channels, long samples) {
    require(
        channels >= 1 && channels <= MAX_CHANNELS && samples >= 0 && samples <= MAX_SAMPLES,
        "it claims %d channels of %d samples; the limits are 1 to %d channels and %d samples. If the file is intact, split it."
            .formatted(channels, samples, MAX_CHANNELS, MAX_SAMPLES));
  }

  public static void checkDuration(double seconds) {
    require(
        seconds <= MAX_HOURS * 3600.0,
        "it lasts %.0f hours, over the limit of %d. Check --rate, or split it."
            .formatted(seconds / 3600, MAX_HOURS));
  }
}
