package dozewatch.recordings;

import dozewatch.recordings.channels.Signal;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where, in its first ten minutes, a channel carries no signal: it is pinned to one value, or has
 * noise without the slow waves that every head makes.
 */
final class DeadStretches {
  static final int LOOK_S = 600;

  /** A tenth of a second holds whole cycles of mains hum, so its level is free of hum. */
  private static final int BLOCKS_PER_S = 10;

  private static final int MIN_BLOCK_SAMPLES = 5;
  private static final int SPAN_BLOCKS = 20;

  /** From block to block, the quietest heads that we have move by 1.1 µV. */
  private static final double STILL_UV = 0.7;

  /** The EEG has no offset of this size unless it is DC-coupled, and then it drifts. */
  private static final double FAR_UV = 10_000;

  private static final double FAR_STILL_UV = 1.5;
  private static final double LOWEST_RAIL_UV = 100;
  private static final double LOWEST_NOISY_RAIL_UV = 1000;
  private static final double RAIL_WITHIN_UV = 3;
  private static final double RAILED_SHARE = 0.9;

  /** A wrong unit or gain makes both channels faint, so one must be this much fainter. */
  private static final double FAINTER = 5;

  private static final double TOLD_SHARE = 0.1;

  /** The step to a rail may lie in a span that is mostly alive. */
  private static final int MARGIN_BLOCKS = 15;

  private final String label;
  private final double rateHz;
  private final double[] samples;
  private final int blockSamples;
  private final double[] levels;
  private final double[] spanMoves;
  private final BitSet stuck = new BitSet();

  DeadStretches(Signal signal) throws IOException {
    label = signal.label();
    rateHz = signal.rateHz();
    samples =
        Arrays.stream(signal.head((int) (LOOK_S * rateHz))).filter(Double::isFinite).toArray();
    blockSamples = (int) Math.max(MIN_BLOCK_SAMPLES, Math.round(rateHz / BLOCKS_PER_S));
    levels = new double[samples.length / blockSamples];
    DoubleSummaryStatistics all = Arrays.stream(samples).summaryStatistics();
    for (int block = 0; block < levels.length; block++) {
      measure(block, all.getMin(), all.getMax());
    }
    spanMoves =
        spans()
            .mapToDouble(
                span ->
                    median(
                        blocks(span).skip(1).mapToDouble(i -> Math.abs(levels[i] - levels[i - 1]))))
            .toArray();
    findNoisyRails();
  }

  private void measure(int block, double lowest, double highest) {
    double[] sorted = Arrays.copyOfRange(samples, block * blockSamples, (block + 1) * blockSamples);
    Arrays.sort(sorted);
    int low = 0;
    int high = 0;
    for (double value : sorted) {
      low += value == lowest ? 1 : 0;
      high += value == highest ? 1 : 0;
    }
    if (2 * (low + high) >= blockSamples || sorted[0] == sorted[blockSamples - 1]) {
      stuck.set(block);
      levels[block] = high > low ? highest : sorted[0];
      return;
    }
    // The middle half, which a brief excursion does not move.
    int from = blockSamples / 4;
    for (int i = from; i < blockSamples - from; i++) {
      levels[block] += sorted[i] / (blockSamples - 2 * from);
    }
  }

  /**
   * A rail is as high or as low as the channel gets. A faint signal is as still on its way there.
   */
  private void findNoisyRails() {
    double[] at =
        spans().mapToDouble(span -> median(blocks(span).mapToDouble(i -> levels[i]))).toArray();
    DoubleSummaryStatistics all = Arrays.stream(at).summaryStatistics();
    int[] still =
        spans()
            .filter(span -> Math.abs(at[span]) >= LOWEST_NOISY_RAIL_UV)
            .filter(
                span -> spanMoves[span] < (Math.abs(at[span]) >= FAR_UV ? FAR_STILL_UV : STILL_UV))
            .toArray();
    int[] railed =
        Arrays.stream(still)
            .filter(
                span ->
                    Math.min(all.getMax() - at[span], at[span] - all.getMin()) <= RAIL_WITHIN_UV)
            .toArray();
    if (railed.length >= RAILED_SHARE * still.length) {
      Arrays.stream(railed).flatMap(DeadStretches::blocks).forEach(stuck::set);
    }
  }

  /** Whether much of it is constant near zero, and so on no rail. */
  boolean isPlainlyFlat() {
    return stuckShare() >= TOLD_SHARE && Math.abs(stuckLevel()) < LOWEST_RAIL_UV;
  }

  private double stuckShare() {
    return (double) stuck.cardinality() / levels.length;
  }

  private double stuckLevel() {
    return median(stuck.stream().mapToDouble(i -> levels[i]));
  }

  /** What is wrong with this channel, if much of it is dead. */
  Optional<String> fault(DeadStretches other) {
    if (stuckShare() >= TOLD_SHARE) {
      return Optional.of(
          "%s is %s for %.0f%% of the first %.0f s, at %d uV. Its electrode is probably off, or the amplifier is saturated."
              .formatted(
                  label,
                  isPlainlyFlat() ? "flat" : "flat on the amplifier's rail",
                  100 * stuckShare(),
                  samples.length / rateHz,
                  Math.round(stuckLevel())));
    }
    double move = median(Arrays.stream(spanMoves));
    return move < STILL_UV && FAINTER * move < median(Arrays.stream(other.spanMoves))
        ? Optional.of(
            ("%s is nearly flat beside %s. Its electrode is probably off, or the amplifier is on"
                    + " its rail. If the two only differ in unit, pass --unit and --veog-unit.")
                .formatted(label, other.label))
        : Optional.empty();
  }

  /** Without the missing ones. */
  double[] samples() {
    return samples;
  }

  double rateHz() {
    return rateHz;
  }

  /** Whether the channel is stuck within a second or so of this time. */
  boolean isNear(double seconds) {
    int block = (int) (seconds * rateHz / blockSamples);
    int next = stuck.nextSetBit(Math.max(0, block - MARGIN_BLOCKS));
    return next >= 0 && next <= block + MARGIN_BLOCKS;
  }

  private IntStream spans() {
    return IntStream.range(0, levels.length / SPAN_BLOCKS);
  }

  private static IntStream blocks(int span) {
    return IntStream.range(span * SPAN_BLOCKS, (span + 1) * SPAN_BLOCKS);
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
