package dozewatch.job.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Flink's serializer for any {@link Format}. */
public final class FormatSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  private final String name;
  private transient @Nullable Format<T> format;

  FormatSerializer(String name) {
    this.name = name;
  }

  private Format<T> format() {
    if (format == null) {
      format = Format.named(name);
    }
    return format;
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    format().writer().write(value, out);
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return format().reader().read(in);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  @SuppressWarnings("unchecked") // A cell's copy is a cell of the same type.
  public T copy(T value) {
    try {
      if (value instanceof Cell<?> cell) {
        return (T) cell.copy();
      }
      var bytes = new DataOutputSerializer(4096);
      serialize(value, bytes);
      return deserialize(new DataInputDeserializer(bytes.wrapAsByteBuffer()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public T copy(T value, T reuse) {
    return copy(value);
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FormatSerializer<?> that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    var snapshot = new Snapshot<T>();
    snapshot.name = name;
    return snapshot;
  }

  /** Savepoints hold this class's name: never move or rename it. */
  public static final class Snapshot<T> implements TypeSerializerSnapshot<T> {
    private String name = "";

    @Override
    public int getCurrentVersion() {
      return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
      out.writeUTF(name);
    }

    @Override
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
      name = in.readUTF();
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
      return new FormatSerializer<>(name);
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
        TypeSerializerSnapshot<T> old) {
      if (!(old instanceof Snapshot<T> stored)
          || Format.named(stored.name).type() != Format.named(name).type()) {
        return TypeSerializerSchemaCompatibility.incompatible();
      }
      return stored.name.equals(name)
          ? TypeSerializerSchemaCompatibility.compatibleAsIs()
          : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
    }
  }
}
