package dozewatch.recordings.channels;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;

/** Evenly spaced numbers in a stream, read a block at a time. Closing it closes the stream. */
final class StreamCursor implements SampleCursor {
  private static final int BLOCK_BYTES = 1 << 16;

  private final InputStream in;
  private final NumberType type;
  private final int step;
  private final ByteBuffer block;
  private long toSkip;
  private long unread;
  private int at;
  private int end;

  StreamCursor(
      InputStream in, long firstByte, NumberType type, ByteOrder order, int stride, long count) {
    this.in = in;
    this.type = type;
    toSkip = firstByte;
    step = stride * type.bytes();
    unread = count;
    block = ByteBuffer.allocate(Math.max(1, BLOCK_BYTES / step) * step).order(order);
  }

  @Override
  public void read(double[] into, int count) throws IOException {
    for (int i = 0; i < count; i++, at += step) {
      if (at >= end) {
        fill();
      }
      into[i] = type.get(block, at);
    }
  }

  private void fill() throws IOException {
    int numbers = (int) Math.min(unread, block.capacity() / step);
    in.skipNBytes(toSkip);
    at = 0;
    end = (numbers - 1) * step + type.bytes();
    if (numbers == 0 || in.readNBytes(block.array(), 0, end) < end) {
      throw new EOFException();
    }
    toSkip = (long) step - type.bytes();
    unread -= numbers;
    if (unread == 0 && in instanceof InflaterInputStream) {
      // zlib checks its checksum only at the very end.
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
