package dozewatch.job.state;

import dozewatch.detection.Stored;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.vigilance.SessionLevels;
import java.io.DataInput;
import java.io.IOException;
import java.util.AbstractList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * The {@link Format} of keyed state, which is kept in {@link Cell}s.
 *
 * @param newest its number. Earlier ones are only read: Flink rewrites each value in the newest
 */
public record StateFormat<T>(
    String stem, int newest, Class<T> type, Stored.Writer<T> writer, Reader<T> reader) {
  interface Reader<T> {
    T read(DataInput in, int format) throws IOException;
  }

  public static final StateFormat<OpenSession> OPEN_SESSION =
      new StateFormat<>(
          "session",
          SessionWindows.FORMAT,
          OpenSession.class,
          OpenSession::writeTo,
          OpenSession::read);
  public static final StateFormat<SessionMonitor> MONITOR =
      new StateFormat<>(
          "monitor",
          SessionMonitor.FORMAT,
          SessionMonitor.class,
          SessionMonitor::writeTo,
          SessionMonitor::read);
  public static final StateFormat<SessionLevels> LEVELS =
      new StateFormat<>(
          "levels",
          SessionLevels.FORMAT,
          SessionLevels.class,
          SessionLevels::writeTo,
          SessionLevels::read);

  public TypeInformation<Cell<T>> typeInformation() {
    return version(newest).typeInformation();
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
    return Stream.of(OPEN_SESSION, MONITOR, LEVELS)
        .flatMap(state -> IntStream.rangeClosed(1, state.newest).mapToObj(state::version));
  }

  private Format<Cell<T>> version(int format) {
    String name = stem + "-" + format;
    Stored.Writer<Cell<T>> retired =
        (cell, out) -> {
          throw new IOException(name + " is no longer written");
        };
    return new Format<>(
        name,
        type,
        format == newest ? Cell::writeTo : retired,
        in -> cell(reader.read(in, format)));
  }
}
