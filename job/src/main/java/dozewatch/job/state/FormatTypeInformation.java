package dozewatch.job.state;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** Presents a {@link Format} to Flink as an opaque type. */
final class FormatTypeInformation<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1L;

  private final String name;

  FormatTypeInformation(String name) {
    this.name = name;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return new FormatSerializer<>(name);
  }

  @Override
  @SuppressWarnings("unchecked") // Only streams are asked, and they hold no cells.
  public Class<T> getTypeClass() {
    return (Class<T>) Format.named(name).type();
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof FormatTypeInformation;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FormatTypeInformation<?> that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
