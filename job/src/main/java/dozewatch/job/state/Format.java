package dozewatch.job.state;

import dozewatch.detection.Chunk;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.Strip;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.SessionLevels;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * How a type is written to state or to the network. Savepoints refer to a format by its name, so
 * classes may move. When bytes must change, add a format under a new name that reads the old one.
 */
public record Format<T>(String name, Class<T> type, Writer<T> writer, Reader<T> reader) {
  public interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  public static final Format<Input> INPUT =
      new Format<>("input-1", Input.class, Input::write, Input::read);
  public static final Format<Outgoing> OUTGOING =
      new Format<>("outgoing-2", Outgoing.class, Outgoing::writeTo, Outgoing::readFrom);
  public static final Format<Strip> STRIP =
      new Format<>("strip-3", Strip.class, Strip::writeTo, Strip::readFrom);
  public static final Format<ScoredStrip> SCORED_STRIP =
      new Format<>("scored-3", ScoredStrip.class, ScoredStrip::writeTo, ScoredStrip::readFrom);
  public static final Format<OpenSession> OPEN_SESSION =
      new Format<>("session-4", OpenSession.class, OpenSession::writeTo, OpenSession::readFrom);
  public static final Format<SessionMonitor> MONITOR =
      new Format<>(
          "monitor-6", SessionMonitor.class, SessionMonitor::writeTo, SessionMonitor::readFrom);

  public static final Format<Chunk> CHUNK =
      new Format<>("chunk-1", Chunk.class, Chunk::writeTo, Chunk::readFrom);
  public static final Format<EstimatorInput> ESTIMATOR_INPUT =
      new Format<>(
          "prepared-1", EstimatorInput.class, EstimatorInput::writeTo, EstimatorInput::readFrom);
  public static final Format<SessionLevels> LEVELS =
      new Format<>(
          "levels-2", SessionLevels.class, SessionLevels::writeTo, SessionLevels::readFrom);

  private static final List<Format<?>> ALL =
      List.of(
          INPUT,
          OUTGOING,
          STRIP,
          SCORED_STRIP,
          OPEN_SESSION,
          retired("session-1", OpenSession.class, OpenSession::readFormat1),
          retired("session-2", OpenSession.class, OpenSession::readFormat2),
          retired("session-3", OpenSession.class, OpenSession::readFormat3),
          MONITOR,
          retired("monitor-1", SessionMonitor.class, SessionMonitor::readFormat1),
          retired("monitor-2", SessionMonitor.class, in -> SessionMonitor.read(in, 2)),
          retired("monitor-3", SessionMonitor.class, in -> SessionMonitor.read(in, 3)),
          retired("monitor-4", SessionMonitor.class, in -> SessionMonitor.read(in, 4)),
          retired("monitor-5", SessionMonitor.class, in -> SessionMonitor.read(in, 5)),
          CHUNK,
          ESTIMATOR_INPUT,
          LEVELS,
          retired("levels-1", SessionLevels.class, SessionLevels::readFormat1));

  /** Only read: Flink rewrites each value in the present format when it restores. */
  private static <T> Format<T> retired(String name, Class<T> type, Reader<T> reader) {
    return new Format<>(
        name,
        type,
        (value, out) -> {
          throw new IOException(name + " is no longer written");
        },
        reader);
  }

  public TypeInformation<T> typeInformation() {
    return new FormatTypeInformation<>(name);
  }

  @SuppressWarnings("unchecked") // A name stands for one type.
  static <T> Format<T> named(String name) {
    for (Format<?> format : ALL) {
      if (format.name.equals(name)) {
        return (Format<T>) format;
      }
    }
    throw new IllegalStateException(
        "The state has the format " + name + ", which needs a newer dozewatch.");
  }
}
