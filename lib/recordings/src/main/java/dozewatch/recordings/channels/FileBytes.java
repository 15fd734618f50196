package dozewatch.recordings.channels;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads at a place in a file. */
public final class FileBytes {
  private FileBytes() {}

  public static ByteBuffer fill(FileChannel in, ByteBuffer bytes, long position)
      throws IOException {
    while (bytes.hasRemaining()) {
      if (in.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes;
  }
}
