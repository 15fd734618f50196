package dozewatch.recordings.channels;

import java.io.IOException;
import java.util.function.UnaryOperator;

/** A channel, or something derived from channels, in microvolts. */
public record Signal(String label, double rateHz, long samples, Source source) {
  public interface Source {
    SampleCursor open() throws IOException;

    /** The first {@code count} samples, which must all be there. */
    default double[] head(int count) throws IOException {
      double[] head = new double[count];
      try (SampleCursor cursor = open()) {
        cursor.read(head, count);
      }
      return head;
    }
  }

  public static Signal of(String label, double rateHz, float[] microvolts) {
    return new Signal(
        label, rateHz, microvolts.length, () -> SampleCursor.over(i -> microvolts[i]));
  }

  public double seconds() {
    return samples / rateHz;
  }

  public Signal times(double factor) {
    UnaryOperator<SampleCursor> scale =
        cursor ->
            (into, count) -> {
              cursor.read(into, count);
              for (int i = 0; i < count; i++) {
                into[i] *= factor;
              }
            };
    return factor == 1 ? this : new Signal(label, rateHz, samples, through(scale));
  }

  /** A bipolar pair. Both must have one rate. */
  public Signal minus(Signal other) {
    Source difference =
        () -> {
          SampleCursor first = source.open();
          SampleCursor second = other.source.open();
          SampleCursor reader =
              (into, count) -> {
                double[] reference = new double[count];
                first.read(into, count);
                second.read(reference, count);
                for (int i = 0; i < count; i++) {
                  into[i] -= reference[i];
                }
              };
          return SampleCursor.closing(second, SampleCursor.closing(first, reader));
        };
    return new Signal(
        label + " - " + other.label, rateHz, Math.min(samples, other.samples), difference);
  }

  /** Interpolated linearly to a rate at least as high, since a chunk's channels share one. */
  public Signal at(double fasterHz) {
    return fasterHz == rateHz
        ? this
        : new Signal(
            label,
            fasterHz,
            Math.round(samples * fasterHz / rateHz),
            through(cursor -> new Interpolator(cursor, samples, rateHz / fasterHz)));
  }

  public Signal slice(long first, long count) {
    return new Signal(
        label,
        rateHz,
        count,
        () -> {
          SampleCursor cursor = source.open();
          try {
            cursor.forEach(first, (index, skipped) -> {});
          } catch (IOException | RuntimeException e) {
            cursor.close();
            throw e;
          }
          return cursor;
        });
  }

  /** The first {@code count} samples. */
  public double[] head(int count) throws IOException {
    return source.head((int) Math.min(count, samples));
  }

  private Source through(UnaryOperator<SampleCursor> step) {
    return () -> {
      SampleCursor cursor = source.open();
      return SampleCursor.closing(cursor, step.apply(cursor));
    };
  }

  private static final class Interpolator implements SampleCursor {
    private final SampleCursor cursor;
    private final long available;
    private final double step;
    private final double[] one = new double[1];
    private long produced;
    private long consumed;
    private double left;
    private double right;

    Interpolator(SampleCursor cursor, long available, double step) {
      this.cursor = cursor;
      this.available = available;
      this.step = step;
    }

    @Override
    public void read(double[] into, int count) throws IOException {
      for (int i = 0; i < count; i++) {
        double position = produced++ * step;
        for (; consumed < (long) position + 2; consumed++) {
          left = right;
          if (consumed < available) {
            cursor.read(one, 1);
            right = one[0];
          }
        }
        into[i] = left + (right - left) * (position % 1);
      }
    }
  }
}
