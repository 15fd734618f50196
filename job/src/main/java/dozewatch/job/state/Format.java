package dozewatch.job.state;

import dozewatch.detection.Chunk;
import dozewatch.detection.Stored.Reader;
import dozewatch.detection.Stored.Writer;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.Strip;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.baseline.EyesSeen;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * How a type is written to state or to the network. Savepoints refer to a format by its name, so
 * classes may move. When bytes must change, add a format under a new name that reads the old one.
 *
 * @param type what the bytes stand for, also where that is kept in a {@link Cell}
 */
public record Format<T>(String name, Class<?> type, Writer<T> writer, Reader<T> reader) {
  public static final Format<Input> INPUT =
      new Format<>("input-1", Input.class, Input::write, Input::read);
  public static final Format<Outgoing> OUTGOING =
      new Format<>("outgoing-2", Outgoing.class, Outgoing::writeTo, Outgoing::readFrom);
  public static final Format<Strip> STRIP =
      new Format<>("strip-4", Strip.class, Strip::writeTo, Strip::readFrom);
  public static final Format<ScoredStrip> SCORED_STRIP =
      new Format<>("scored-4", ScoredStrip.class, ScoredStrip::writeTo, ScoredStrip::readFrom);
  public static final Format<Chunk> CHUNK =
      new Format<>("chunk-1", Chunk.class, Chunk::writeTo, Chunk::readFrom);
  public static final Format<EyesSeen> EYES_SEEN =
      new Format<>("eyes-1", EyesSeen.class, EyesSeen::writeTo, EyesSeen::readFrom);
  public static final Format<EstimatorInput> ESTIMATOR_INPUT =
      new Format<>(
          "prepared-1", EstimatorInput.class, EstimatorInput::writeTo, EstimatorInput::readFrom);

  private static final List<Format<?>> ALL =
      Stream.concat(
              Stream.of(INPUT, OUTGOING, STRIP, SCORED_STRIP, CHUNK, EYES_SEEN, ESTIMATOR_INPUT),
              StateFormat.all())
          .toList();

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
