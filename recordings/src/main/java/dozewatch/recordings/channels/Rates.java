package dozewatch.recordings.channels;

import java.util.function.Consumer;

/** Sets the rate that a file states against the one that its times give. */
public final class Rates {
  private static final double TOLERANCE = 0.05;

  private Rates() {}

  static boolean agree(double statedHz, double timedHz) {
    return Math.abs(timedHz / statedHz - 1) <= TOLERANCE;
  }

  public static void compare(double statedHz, double timedHz, Consumer<String> warnings) {
    if (!agree(statedHz, timedHz)) {
      warnings.accept(
          "it is read at %s Hz, but its times suggest %.1f".formatted(statedHz, timedHz));
    }
  }
}
