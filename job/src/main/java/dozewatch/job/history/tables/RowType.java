package dozewatch.job.history.tables;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/** Maps a Java record to a Parquet row: each component is a column, named in snake case. */
final class RowType<T extends Record> {
  private static final Map<Class<?>, String> COLUMNS =
      Map.of(
          String.class, "optional binary %s (STRING);",
          Instant.class, "optional int64 %s (TIMESTAMP(MILLIS,true));",
          double.class, "optional double %s;",
          boolean.class, "optional boolean %s;");

  final MessageType schema;
  private final RecordComponent[] components;
  private final Constructor<T> constructor;

  RowType(Class<T> type) {
    components = type.getRecordComponents();
    schema =
        MessageTypeParser.parseMessageType(
            Stream.of(components)
                .map(RowType::column)
                .collect(Collectors.joining(" ", "message row {", "}")));
    try {
      constructor =
          type.getConstructor(
              Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static String column(RecordComponent component) {
    String name = component.getName().replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    return Objects.requireNonNull(COLUMNS.get(component.getType())).formatted(name);
  }

  Group write(T row) {
    var group = new SimpleGroup(schema);
    for (int i = 0; i < components.length; i++) {
      Object value = valueOf(row, components[i]);
      if (value instanceof String text) {
        group.add(i, text);
      } else if (value instanceof Instant time) {
        group.add(i, time.toEpochMilli());
      } else if (value instanceof Double number) {
        group.add(i, number.doubleValue());
      } else if (value instanceof Boolean flag) {
        group.add(i, flag.booleanValue());
      }
    }
    return group;
  }

  private static @Nullable Object valueOf(Record row, RecordComponent component) {
    try {
      return component.getAccessor().invoke(row);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Takes a row of {@link #schema}. */
  T read(Group group) {
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      Class<?> type = components[i].getType();
      if (group.getFieldRepetitionCount(i) == 0) {
        values[i] = null;
      } else if (type == String.class) {
        values[i] = group.getString(i, 0);
      } else if (type == Instant.class) {
        values[i] = Instant.ofEpochMilli(group.getLong(i, 0));
      } else if (type == double.class) {
        values[i] = group.getDouble(i, 0);
      } else {
        values[i] = group.getBoolean(i, 0);
      }
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
