package dozewatch.recordings.channels;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** A flat array of numbers that stays in its file. */
public interface NumberArray {
  /** A cursor over {@code count} elements, from {@code first} on, {@code stride} apart. */
  SampleCursor open(long first, int stride, long count) throws IOException;

  /** Bare numbers, from the byte at {@code offset} on. */
  static NumberArray inFile(Path file, long offset, NumberType type, ByteOrder order) {
    return inStream(() -> Files.newInputStream(file), offset, type, order);
  }

  static NumberArray inStream(
      FileErrors.Read<InputStream> open, long offset, NumberType type, ByteOrder order) {
    return (first, stride, count) ->
        new StreamCursor(open.get(), offset + first * type.bytes(), type, order, stride, count);
  }

  static NumberArray inMemory(double[] values) {
    return (first, stride, count) -> SampleCursor.over(i -> values[(int) first + i * stride]);
  }
}
