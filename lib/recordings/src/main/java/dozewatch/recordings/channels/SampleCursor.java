package dozewatch.recordings.channels;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.IntToDoubleFunction;

/** Reads one signal front to back. */
public interface SampleCursor extends Closeable {
  /** Fills the first {@code count} places. The caller knows how many samples there are. */
  void read(double[] into, int count) throws IOException;

  interface Visitor {
    void visit(long index, double value);
  }

  default void forEach(long count, Visitor visitor) throws IOException {
    double[] block = new double[8192];
    for (long done = 0; done < count; done += block.length) {
      int size = (int) Math.min(block.length, count - done);
      read(block, size);
      for (int i = 0; i < size; i++) {
        visitor.visit(done + i, block[i]);
      }
    }
  }

  @Override
  default void close() throws IOException {}

  /** One that reads as {@code reader} does, and closes what that reads from. */
  static SampleCursor closing(Closeable source, SampleCursor reader) {
    return new SampleCursor() {
      @Override
      public void read(double[] into, int count) throws IOException {
        reader.read(into, count);
      }

      @Override
      public void close() throws IOException {
        try (source) {
          reader.close();
        }
      }
    };
  }

  /** Over values in memory, by their index. */
  static SampleCursor over(IntToDoubleFunction samples) {
    int[] next = {0};
    return (into, count) -> {
      for (int i = 0; i < count; i++) {
        into[i] = samples.applyAsDouble(next[0]++);
      }
    };
  }
}
