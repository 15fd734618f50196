package dozewatch.recordings.xdf;

import dozewatch.recordings.channels.NumberType;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Steps through one stream's samples. */
final class StreamSamples implements Closeable {
  private final XdfChunks chunks;
  private final int id;
  private final NumberType type;
  private final int sampleBytes;
  private final double periodS;
  private ByteBuffer chunk = ByteBuffer.allocate(0);
  private long left;
  private int at;
  private double timeS = Double.NaN;

  StreamSamples(Path file, int id, StreamHeader header) throws IOException {
    this.id = id;
    type = header.format().orElseThrow();
    sampleBytes = type.bytes() * header.labels().size();
    periodS = header.rateHz() > 0 ? 1 / header.rateHz() : Double.NaN;
    chunks = new XdfChunks(file);
  }

  boolean next() throws IOException {
    while (left == 0) {
      if (chunk.hasRemaining()) {
        throw chunks.corrupt();
      }
      if (!chunks.next()) {
        return false;
      }
      if (chunks.tag() == XdfChunks.SAMPLES && chunks.stream() == id) {
        chunk = chunks.content();
        left = chunks.number(chunk);
      }
    }
    int stampBytes = chunk.hasRemaining() ? chunk.get() : -1;
    if ((stampBytes != 0 && stampBytes != Double.BYTES)
        || chunk.remaining() < stampBytes + sampleBytes) {
      throw chunks.corrupt();
    }
    // A sample without a stamp follows the last one at the nominal rate.
    timeS = stampBytes == 0 ? timeS + periodS : chunk.getDouble();
    at = chunk.position();
    chunk.position(at + sampleBytes);
    left--;
    return true;
  }

  double timeS() {
    return timeS;
  }

  double value(int channel) {
    return type.get(chunk, at + channel * type.bytes());
  }

  long position() {
    return chunks.position();
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }
}
