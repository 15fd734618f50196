package dozewatch.recordings.channels;

import java.util.function.Consumer;

/** Sets the rate that a file states against the one that its times give. */
public final class Rates {
  private static final double TOLERANCE = 0.05;

  private Rates() {}

  public static void compare(double statedHz, double timedHz, Consumer<String> warnings) {
    if (Math.abs(timedHz / statedHz - 1) > TOLERANCE) {
      warnings.accept("it states %s Hz, but its times suggest %.1f".formatted(statedHz, timedHz));
    }
  }
}
