package dozewatch.job.state;

import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A large value that changes in place, in keyed state. Flink copies each such value that is used
 * while a checkpoint is being written. A cell hands the object itself on to its copy and keeps only
 * the bytes, which the checkpoint needs anyway. So no object is built again, and the heap's old
 * part does not fill up with the last ones.
 *
 * <p>Keep what {@link #get} returns for no longer than one record.
 */
public final class Cell<T> {
  private final StateFormat<T> format;
  private @Nullable T value;
  private byte @Nullable [] bytes;

  Cell(StateFormat<T> format, T value) {
    this.format = format;
    this.value = value;
  }

  public synchronized T get() {
    if (value == null) {
      try {
        value =
            format
                .reader()
                .read(new DataInputDeserializer(Objects.requireNonNull(bytes)), format.newest());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      bytes = null;
    }
    return value;
  }

  synchronized Cell<T> copy() throws IOException {
    var copy = new Cell<>(format, get());
    bytes = toBytes();
    value = null;
    return copy;
  }

  /** Outside the lock, so that a slow disk holds up no record. */
  void writeTo(DataOutput out) throws IOException {
    out.write(toBytes());
  }

  private synchronized byte[] toBytes() throws IOException {
    if (value == null) {
      return Objects.requireNonNull(bytes);
    }
    var out = new DataOutputSerializer(4096);
    format.writer().write(value, out);
    return out.getCopyOfBuffer();
  }
}
