package dozewatch.vehicle;

import dozewatch.schemas.MalformedRecordException;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Records on a pair of byte streams, each after its length as four big-endian bytes. */
final class Frames {
  private static final int MAX_BYTES = 1 << 20;

  private final DataInputStream in;
  private final DataOutputStream out;

  Frames(InputStream in, OutputStream out) {
    this.in = new DataInputStream(in);
    this.out = new DataOutputStream(new BufferedOutputStream(out));
  }

  /** Null at the end, which for a writer that was killed can lie inside a frame. */
  byte @Nullable [] read() throws IOException, MalformedRecordException {
    try {
      int length = in.readInt();
      if (length < 0 || length > MAX_BYTES) {
        throw new MalformedRecordException("standard input holds no frames from dozewatch-cab");
      }
      byte[] frame = new byte[length];
      in.readFully(frame);
      return frame;
    } catch (EOFException e) {
      return null;
    }
  }

  void write(byte[] frame) {
    try {
      out.writeInt(frame.length);
      out.write(frame);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void flush() throws IOException {
    out.flush();
  }
}
