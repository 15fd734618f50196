package dozewatch.job.state;

import dozewatch.detection.episode.SessionMonitor;
import dozewatch.vigilance.SessionLevels;
import java.io.IOException;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * The {@link Format} of keyed state, which is kept in {@link Cell}s.
 *
 * @param retired are only read: Flink rewrites each value in the present format
 */
public record StateFormat<T>(
    String name,
    Class<T> type,
    Format.Writer<T> writer,
    Format.Reader<T> reader,
    Map<String, Format.Reader<T>> retired) {
  public static final StateFormat<OpenSession> OPEN_SESSION =
      new StateFormat<>(
          "session-4",
          OpenSession.class,
          OpenSession::writeTo,
          OpenSession::readFrom,
          Map.of(
              "session-1", OpenSession::readFormat1,
              "session-2", OpenSession::readFormat2,
              "session-3", OpenSession::readFormat3));
  public static final StateFormat<SessionMonitor> MONITOR =
      new StateFormat<>(
          "monitor-6",
          SessionMonitor.class,
          SessionMonitor::writeTo,
          SessionMonitor::readFrom,
          Map.of(
              "monitor-1", SessionMonitor::readFormat1,
              "monitor-2", in -> SessionMonitor.read(in, 2),
              "monitor-3", in -> SessionMonitor.read(in, 3),
              "monitor-4", in -> SessionMonitor.read(in, 4),
              "monitor-5", in -> SessionMonitor.read(in, 5)));
  public static final StateFormat<SessionLevels> LEVELS =
      new StateFormat<>(
          "levels-3",
          SessionLevels.class,
          SessionLevels::writeTo,
          SessionLevels::readFrom,
          Map.of(
              "levels-1",
              in -> SessionLevels.read(in, 1),
              "levels-2",
              in -> SessionLevels.read(in, 2)));

  public TypeInformation<Cell<T>> typeInformation() {
    return new FormatTypeInformation<>(name);
  }

  public Cell<T> cell(T value) {
    return new Cell<>(this, value);
  }

  /** The values of the cells. What is added to it or removed is so in {@code cells}. */
  public List<T> view(List<Cell<T>> cells) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return cells.get(index).get();
      }

      @Override
      public int size() {
        return cells.size();
      }

      @Override
      public void add(int index, T value) {
        cells.add(index, cell(value));
      }

      @Override
      public T remove(int index) {
        return cells.remove(index).get();
      }
    };
  }

  static Stream<Format<?>> all() {
    return Stream.of(OPEN_SESSION, MONITOR, LEVELS).flatMap(StateFormat::versions);
  }

  private Stream<Format<?>> versions() {
    Stream.Builder<Format<?>> versions = Stream.builder();
    versions.add(version(name, Cell::writeTo, reader));
    retired.forEach(
        (old, oldReader) ->
            versions.add(
                version(
                    old,
                    (cell, out) -> {
                      throw new IOException(old + " is no longer written");
                    },
                    oldReader)));
    return versions.build();
  }

  private Format<Cell<T>> version(
      String version, Format.Writer<Cell<T>> cellWriter, Format.Reader<T> valueReader) {
    return new Format<>(version, type, cellWriter, in -> cell(valueReader.read(in)));
  }
}
