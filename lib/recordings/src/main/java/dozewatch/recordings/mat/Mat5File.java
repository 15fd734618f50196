package dozewatch.recordings.mat;

import dozewatch.recordings.channels.FileBytes;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/**
 * Lists the variables of a MAT v5 to v7 file, leaving large arrays on disk. JMatIO, which writes
 * these files for us, can only load a variable whole and allocates whatever a header claims.
 */
final class Mat5File {
  private static final int HEADER_BYTES = 128;
  private static final int TAG_BYTES = 8;
  private static final int COMPRESSED = 15;
  private static final int BUFFER_BYTES = 1 << 16;

  /** Deflate cannot shrink anything by more. */
  private static final int MAX_COMPRESSION = 1032;

  /** Where one variable lies. Its bytes start with its own tag. */
  record Region(Path file, ByteOrder order, long offset, boolean compressed, long maxBytes) {
    InputStream open() throws IOException {
      InputStream in = Files.newInputStream(file);
      in.skipNBytes(offset);
      if (!compressed) {
        return in;
      }
      return new InflaterInputStream(in, new Inflater(), BUFFER_BYTES) {
        @Override
        public long skip(long count) throws IOException {
          // The inherited one inflates 512 bytes at a time.
          int wanted = (int) Math.min(count, BUFFER_BYTES);
          return Math.max(0, read(new byte[wanted], 0, wanted));
        }

        @Override
        public void close() throws IOException {
          inf.end();
          super.close();
        }
      };
    }
  }

  private Mat5File() {}

  static Map<String, MatValue> variables(Path file) throws IOException {
    return variables(file, Integer.MAX_VALUE);
  }

  /** As a struct with that one field. */
  static MatValue firstVariable(Path file) throws IOException {
    return new MatValue.Structs(List.of(variables(file, 1)));
  }

  private static Map<String, MatValue> variables(Path file, int most) throws IOException {
    Map<String, MatValue> variables = new LinkedHashMap<>();
    try (FileChannel channel = FileChannel.open(file)) {
      ByteOrder order =
          FileBytes.at(channel, HEADER_BYTES - 2, 2).get(0) == 'I'
              ? ByteOrder.LITTLE_ENDIAN
              : ByteOrder.BIG_ENDIAN;
      var budget = new Budget();
      for (long at = HEADER_BYTES; at < channel.size() && variables.size() < most; ) {
        ByteBuffer tag = FileBytes.at(channel, at, TAG_BYTES).order(order);
        long bytes = Integer.toUnsignedLong(tag.getInt(4));
        if (at + TAG_BYTES + bytes > channel.size()) {
          throw new EOFException();
        }
        Region region =
            tag.getInt(0) == COMPRESSED
                ? new Region(file, order, at + TAG_BYTES, true, bytes * MAX_COMPRESSION)
                : new Region(file, order, at, false, TAG_BYTES + bytes);
        try (InputStream in = new BufferedInputStream(region.open())) {
          Map.Entry<String, MatValue> variable = new Mat5Parser(region, in, budget).variable();
          // MATLAB keeps its objects' innards in a variable with no name.
          if (!variable.getKey().isEmpty()) {
            variables.put(variable.getKey(), variable.getValue());
          }
        }
        at += TAG_BYTES + bytes;
      }
    }
    return variables;
  }
}
