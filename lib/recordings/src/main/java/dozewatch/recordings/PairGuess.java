package dozewatch.recordings;

import dozewatch.detection.Session;
import dozewatch.detection.signal.Resampler;
import dozewatch.recordings.channels.Signal;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a VEOG from an EEG by the signals: the eyes make large slow moves on a calm background. */
final class PairGuess {
  private static final int GLANCE_S = 60;
  private static final double SWAPPED_CONTRAST = 2;
  private static final int MIN_SAMPLES = 500;
  private static final double MIN_CONTRAST = 1.3;
  private static final double LARGEST_EYE_MOVE_UV = 2500;

  /**
   * How far a channel's largest moves stand out. Steps to a rail pass for eye moves, and clipped
   * blinks for a rail, so it is judged both with and without its dead stretches.
   */
  private record Likeness(double whole, double alive, double moveUv) {
    static final Likeness UNKNOWN = new Likeness(Double.NaN, Double.NaN, Double.NaN);

    boolean exceeds(Likeness other, double contrast) {
      return whole / other.whole > contrast && alive / other.alive > contrast;
    }
  }

  private final DeadStretches first;
  private final DeadStretches second;

  PairGuess(Signal first, Signal second) throws IOException {
    this.first = new DeadStretches(first);
    this.second = new DeadStretches(second);
  }

  /** A sentence on each dead channel. With one, the two cannot be compared. */
  List<String> faults() {
    return Stream.of(first.fault(second), second.fault(first)).flatMap(Optional::stream).toList();
  }

  /** The faults, less a plainly flat channel, of which the detector tells. */
  List<String> warnings() {
    return Stream.of(
            first.fault(second).filter(unused -> !first.isPlainlyFlat()),
            second.fault(first).filter(unused -> !second.isPlainlyFlat()))
        .flatMap(Optional::stream)
        .toList();
  }

  /** 0 or 1 for which is the VEOG; empty when they look too alike, or one is dead. */
  OptionalInt veog() {
    if (!faults().isEmpty()) {
      return OptionalInt.empty();
    }
    Likeness one = likeness(first, DeadStretches.LOOK_S);
    Likeness other = likeness(second, DeadStretches.LOOK_S);
    if (one.exceeds(other, MIN_CONTRAST)) {
      return OptionalInt.of(0);
    }
    return other.exceeds(one, MIN_CONTRAST) ? OptionalInt.of(1) : OptionalInt.empty();
  }

  /** Stricter than the guess, since it speaks against the labels; and on less of the signal. */
  boolean isSecondSurelyVeog() {
    Likeness other = likeness(second, GLANCE_S);
    return other.moveUv < LARGEST_EYE_MOVE_UV
        && other.exceeds(likeness(first, GLANCE_S), SWAPPED_CONTRAST)
        && faults().isEmpty();
  }

  /** The largest moves over 0.2 s against the usual curvature over 0.1 s, an alpha cycle. */
  private static Likeness likeness(DeadStretches channel, int seconds) {
    double[] head = channel.samples();
    float[] raw = new float[(int) Math.min(head.length, seconds * channel.rateHz())];
    if (!Session.supportsRate(channel.rateHz()) || raw.length < MIN_SAMPLES) {
      return Likeness.UNKNOWN;
    }
    for (int i = 0; i < raw.length; i++) {
      raw[i] = (float) (head[i] - head[0]);
    }
    float[] x = Resampler.from(channel.rateHz()).resample(raw);
    IntToDoubleFunction move = i -> x[i] - x[i - 20];
    IntToDoubleFunction bend = i -> x[i] - 2 * x[i - 5] + x[i - 10];
    IntPredicate alive = i -> !channel.isNear((double) i / Resampler.RATE_HZ);
    double moveUv = quantile(x.length, i -> true, 0.995, move);
    return new Likeness(
        moveUv / quantile(x.length, i -> true, 0.5, bend),
        quantile(x.length, alive, 0.995, move) / quantile(x.length, alive, 0.5, bend),
        moveUv);
  }

  private static double quantile(
      int length, IntPredicate counts, double share, IntToDoubleFunction value) {
    double[] sorted =
        IntStream.range(20, length)
            .filter(counts)
            .mapToDouble(value)
            .map(Math::abs)
            .sorted()
            .toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) (share * sorted.length)];
  }
}
