package dozewatch.recordings.mat;

import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.Signal.Source;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.mat.MatValue.Matrix;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The samples' times: a variable of their own, or a matrix's first channel.
 *
 * @param head the first of them
 */
record TimeVector(Source source, long length, double[] head) {
  private static final int HEAD = 4096;

  /** Fewer values than this cannot be told from a signal. */
  private static final int MIN_TO_JUDGE = 20;

  /** In usual steps. Single-precision times late in a long drive are off by several. */
  private static final int JUMP = 25;

  TimeVector(Source source, long length) throws IOException {
    this(source, length, source.head((int) Math.min(HEAD, length)));
  }

  static TimeVector of(Matrix time) throws IOException {
    return new TimeVector(time.source(), time.size());
  }

  /** As no signal does. */
  boolean onlyRises() {
    return head.length >= MIN_TO_JUDGE
        && IntStream.range(1, head.length).allMatch(i -> head[i] > head[i - 1]);
  }

  /** From evenly spaced times. Only seconds give a rate above 50, so other units give none. */
  OptionalDouble rate() {
    if (head.length < 2) {
      return OptionalDouble.empty();
    }
    double period = (head[head.length - 1] - head[0]) / (head.length - 1);
    boolean even =
        IntStream.range(1, head.length)
            .allMatch(i -> Math.abs(head[i] - head[i - 1] - period) < period / 10);
    return even && 1 / period > 50
        ? OptionalDouble.of(Math.round(1e3 / period) / 1e3)
        : OptionalDouble.empty();
  }

  void warnOfJumps(Consumer<String> warnings) throws IOException {
    if (!onlyRises()) {
      return;
    }
    double usual = new Steps(head).median();
    double[] previous = {head[0]};
    long[] first = {-1};
    try (SampleCursor cursor = source.open()) {
      cursor.forEach(
          length,
          (index, time) -> {
            if (first[0] < 0 && Math.abs(time - previous[0]) > JUMP * usual) {
              first[0] = index;
            }
            previous[0] = time;
          });
    }
    if (first[0] >= 0) {
      warnings.accept(
          "its times jump after sample %d. The pieces are read as one, so later results are not on the file's clock"
              .formatted(first[0]));
    }
  }
}
