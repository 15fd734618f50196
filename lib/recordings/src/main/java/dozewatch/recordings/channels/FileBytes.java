package dozewatch.recordings.channels;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a number of bytes. Too few is an {@link EOFException}, except in {@link #head}. */
public final class FileBytes {
  private FileBytes() {}

  /** Up to {@code count} from the start, each as the character with its value. */
  public static String head(Path file, int count) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(count), StandardCharsets.ISO_8859_1);
    }
  }

  public static byte[] next(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }

  public static ByteBuffer at(FileChannel in, long position, int count) throws IOException {
    return fill(in, ByteBuffer.allocate(count), position).flip();
  }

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
