package dozewatch.recordings.xdf;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileBytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Walks an XDF file's chunks. Each has its length, a tag, and mostly a stream's id. */
final class XdfChunks implements Closeable {
  static final int FILE_HEADER = 1;
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;
  static final int SAMPLES_1_1 = 7;

  private static final int MAGIC_BYTES = 4;
  private static final int LONGEST_HEAD = 1 + 8 + 2 + 4;
  private static final int MAX_CONTENT_BYTES = 256 << 20;

  private final FileChannel in;
  private final long size;
  private long content;
  private long end = MAGIC_BYTES;
  private int tag;
  private int stream;

  XdfChunks(Path file) throws IOException {
    size = Files.size(file);
    in = FileChannel.open(file);
  }

  /** False at the end, and before a chunk that is cut off. */
  boolean next() throws IOException {
    ByteBuffer head = read(end, (int) Math.min(LONGEST_HEAD, size - end));
    // A recorder that crashed may leave zeros.
    if (isZeros(head)
        || (head.remaining() < LONGEST_HEAD && head.remaining() < 1 + head.get(0) + 2)) {
      return false;
    }
    long length = number(head);
    if (length < 2) {
      throw corrupt();
    }
    if (length > size - end - head.position()) {
      return false;
    }
    long start = end + head.position();
    tag = head.getShort();
    stream = length >= 6 ? head.getInt() : 0;
    content = start + Math.min(6, length);
    end = start + length;
    return true;
  }

  private static boolean isZeros(ByteBuffer head) {
    return head.equals(ByteBuffer.allocate(head.remaining()));
  }

  int tag() {
    return tag;
  }

  int stream() {
    return stream;
  }

  /** Where the chunk ends in the file. */
  long position() {
    return end;
  }

  long bytesLeft() {
    return size - end;
  }

  /** What follows the stream's id, up to {@code limit} bytes of it. */
  ByteBuffer content(int limit) throws IOException {
    return read(content, (int) Math.min(limit, end - content));
  }

  ByteBuffer content() throws IOException {
    if (end - content > MAX_CONTENT_BYTES) {
      throw corrupt();
    }
    return content(MAX_CONTENT_BYTES);
  }

  /** A count of 1, 4 or 8 bytes, after a byte that says which. */
  long number(ByteBuffer bytes) {
    int width = bytes.hasRemaining() ? bytes.get() : 0;
    if ((width != 1 && width != 4 && width != 8) || bytes.remaining() < width) {
      throw corrupt();
    }
    long number =
        width == 1
            ? bytes.get() & 0xFF
            : width == 4 ? Integer.toUnsignedLong(bytes.getInt()) : bytes.getLong();
    if (number < 0) {
      throw corrupt();
    }
    return number;
  }

  BadInputException corrupt() {
    return new BadInputException("it is corrupt near byte " + end + ". Copy it again.");
  }

  private ByteBuffer read(long position, int length) throws IOException {
    return FileBytes.at(in, position, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
