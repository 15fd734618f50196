package dozewatch.recordings.channels;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Sets the rate that a file states against the one that its times give. */
public final class Rates {
  /** Times further than this from a rate do not count its samples. */
  private static final double ALIKE = 0.05;

  private static final double CERTAIN_WITHIN = 0.005;
  private static final double UNCERTAIN_WITHIN = 0.01;

  /** However close the rates, a long recording may not end further than this from its times. */
  private static final double DRIFT_S = 0.5;

  /** Arrival times may be off by this much without a fault. */
  private static final double JITTER_S = 0.2;

  private Rates() {}

  static boolean agree(double statedHz, double timedHz) {
    return Math.abs(timedHz / statedHz - 1) <= ALIKE;
  }

  /**
   * The file's own rate, with a warning where the times contradict the rate that will be used.
   *
   * @param givenHz the user's, which wins when the samples are read
   */
  public static OptionalDouble settle(
      OptionalDouble statedHz,
      OptionalDouble givenHz,
      Optional<Timeline.Reading> timed,
      Consumer<String> warnings) {
    if (timed.isEmpty()) {
      return statedHz;
    }
    Timeline.Reading times = timed.get();
    OptionalDouble timedHz = OptionalDouble.of(times.rateHz());
    OptionalDouble knownHz = givenHz.isPresent() ? givenHz : statedHz;
    if (knownHz.isEmpty() && !times.isCertain()) {
      warnings.accept(
          "its times are too uneven or coarse to give a rate; they suggest about %.1f Hz"
              .formatted(times.rateHz()));
    } else if (knownHz.isPresent() && contradict(times, knownHz.getAsDouble())) {
      if (times.isExact() && givenHz.isEmpty()) {
        warnings.accept(
            "it states %s Hz, but its times give %s Hz, which is used. Pass --rate to choose."
                .formatted(rounded(knownHz.getAsDouble()), rounded(times.rateHz())));
        return timedHz;
      }
      warnings.accept(contradiction(knownHz.getAsDouble(), times.rateHz(), times.rows()));
    }
    return statedHz.isEmpty() && times.isCertain() ? timedHz : statedHz;
  }

  /** For even times that are not followed sample by sample. */
  public static void compare(
      double statedHz, double timedHz, long samples, Consumer<String> warnings) {
    if (Math.abs(timedHz / statedHz - 1) > CERTAIN_WITHIN) {
      warnings.accept(contradiction(statedHz, timedHz, samples));
    }
  }

  private static boolean contradict(Timeline.Reading times, double rateHz) {
    double share = Math.abs(times.rateHz() / rateHz - 1);
    double driftS = Math.abs(earlyS(rateHz, times.rateHz(), times.rows()));
    return driftS > DRIFT_S
        || (times.isCertain()
            ? share > CERTAIN_WITHIN
            : share > UNCERTAIN_WITHIN && driftS > JITTER_S);
  }

  private static String contradiction(double usedHz, double timedHz, long samples) {
    double earlyS = earlyS(usedHz, timedHz, samples);
    return "it is read at %s Hz, but its times suggest %s, so its end is %.1f s %s. %s"
        .formatted(
            rounded(usedHz),
            rounded(timedHz),
            Math.abs(earlyS),
            earlyS > 0 ? "early" : "late",
            earlyS > 0
                ? "Either that much was lost, or it needs another --rate."
                : "Pass --rate to choose.");
  }

  private static double earlyS(double usedHz, double timedHz, long samples) {
    return samples / timedHz - samples / usedHz;
  }

  private static double rounded(double hz) {
    return Math.round(hz * 1000) / 1000.0;
  }
}
