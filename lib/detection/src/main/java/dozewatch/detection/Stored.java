package dozewatch.detection;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * State on its way into a checkpoint, or out of one. A class lists its fields once, each as {@code
 * count = stored.of(count)}, so that writing and reading cannot drift apart. The fields' order and
 * types are the stored format.
 */
public final class Stored {
  public interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  private final @Nullable DataInput in;
  private final @Nullable DataOutput out;
  private final int format;

  private Stored(@Nullable DataInput in, @Nullable DataOutput out, int format) {
    this.in = in;
    this.out = out;
    this.format = format;
  }

  /** In the newest format. */
  public static Stored to(DataOutput out) {
    return new Stored(null, out, Integer.MAX_VALUE);
  }

  public static Stored from(DataInput in, int format) {
    return new Stored(in, null, format);
  }

  /** Whether the state has what came with that format. */
  public boolean has(int firstFormat) {
    return format >= firstFormat;
  }

  /** Writes the value and returns it, or else returns what it reads. */
  public <T> T of(T value, Writer<T> writer, Reader<T> reader) {
    try {
      if (in != null) {
        return reader.read(in);
      }
      writer.write(value, Objects.requireNonNull(out));
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public <T> @Nullable T orNull(@Nullable T value, Writer<T> writer, Reader<T> reader) {
    List<T> values = new ArrayList<>(value == null ? List.of() : List.of(value));
    all(values, asByte(values.size()), writer, reader);
    return values.isEmpty() ? null : values.get(0);
  }

  /** When it is read, the collection must be empty. */
  public <T> void all(Collection<T> values, Writer<T> writer, Reader<T> reader) {
    all(values, of(values.size()), writer, reader);
  }

  public <T> void all(Collection<T> values, int count, Writer<T> writer, Reader<T> reader) {
    try {
      for (T value : values) {
        writer.write(value, Objects.requireNonNull(out));
      }
      while (values.size() < count) {
        values.add(reader.read(Objects.requireNonNull(in)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long of(long value) {
    return bits(value, Long.BYTES);
  }

  public int of(int value) {
    return (int) bits(value, Integer.BYTES);
  }

  public short asShort(int value) {
    return (short) bits(value, Short.BYTES);
  }

  public byte asByte(int value) {
    return (byte) bits(value, Byte.BYTES);
  }

  public boolean of(boolean value) {
    return asByte(value ? 1 : 0) != 0;
  }

  public float of(float value) {
    return Float.intBitsToFloat(of(Float.floatToIntBits(value)));
  }

  public double of(double value) {
    return Double.longBitsToDouble(of(Double.doubleToLongBits(value)));
  }

  public <E extends Enum<E>> E of(E value) {
    int ordinal = asByte(value.ordinal());
    return ordinal == value.ordinal()
        ? value
        : value.getDeclaringClass().getEnumConstants()[ordinal];
  }

  public float[] of(float[] values) {
    return of(values, (own, to) -> Floats.write(to, own), Floats::read);
  }

  public void inPlace(float[] values) {
    inPlace(values, values.length);
  }

  /** The first {@code count} values. Returns how many were stored. */
  public int inPlace(float[] values, int count) {
    return of(
        count, (own, to) -> Floats.write(to, values, own), from -> Floats.readInto(from, values));
  }

  /** After their count, which is -1 for null. */
  public static void writeBytes(DataOutput out, byte @Nullable [] bytes) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    if (bytes != null) {
      out.write(bytes);
    }
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    return Objects.requireNonNull(readBytesOrNull(in));
  }

  public static byte @Nullable [] readBytesOrNull(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }

  /** Passes over what only an earlier format holds. */
  public void skip(int bytes) {
    for (int i = 0; i < bytes; i++) {
      asByte(0);
    }
  }

  /** Not through {@link #of(Object, Writer, Reader)}, which would box every field. */
  private long bits(long value, int bytes) {
    try {
      if (out == null) {
        DataInput from = Objects.requireNonNull(in);
        return switch (bytes) {
          case Byte.BYTES -> from.readByte();
          case Short.BYTES -> from.readShort();
          case Integer.BYTES -> from.readInt();
          default -> from.readLong();
        };
      }
      switch (bytes) {
        case Byte.BYTES -> out.writeByte((int) value);
        case Short.BYTES -> out.writeShort((int) value);
        case Integer.BYTES -> out.writeInt((int) value);
        default -> out.writeLong(value);
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
