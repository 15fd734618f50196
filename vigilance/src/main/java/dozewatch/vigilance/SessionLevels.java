package dozewatch.vigilance;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.window.LevelWindows;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What one session's estimators remember. */
public final class SessionLevels {
  private record Track(LevelWindows windows, float[] memory) {}

  /** By {@link Estimators#identity}; empty for an estimator that this session skips. */
  private final Map<String, Optional<Track>> tracks = new LinkedHashMap<>();

  /**
   * @param notices hears once of each estimator whose channels the session's first chunk lacks
   */
  public void accept(
      Chunk chunk, Estimators estimators, Consumer<Prepared> out, Consumer<String> notices) {
    for (int i = 0; i < estimators.models().size(); i++) {
      int index = i;
      Estimator estimator = estimators.get(index);
      EstimatorModel model = estimators.models().get(index);
      if (chunk.length() > 0) {
        tracks.computeIfAbsent(
            estimators.identity(index), unused -> start(chunk, model, estimator, notices));
      }
      tracks
          .getOrDefault(estimators.identity(index), Optional.empty())
          .ifPresent(
              track ->
                  track.windows.accept(
                      chunk,
                      estimators.channels(index),
                      window ->
                          out.accept(
                              new Prepared(
                                  chunk.session(),
                                  index,
                                  window.endS(),
                                  estimator.prepare(window, track.memory))),
                      () -> Arrays.fill(track.memory, 0)));
    }
    if (tracks.size() > estimators.models().size()) {
      // The job has resumed with other models.
      tracks.keySet().removeIf(identity -> !estimators.has(identity));
    }
  }

  private static Optional<Track> start(
      Chunk chunk, EstimatorModel model, Estimator estimator, Consumer<String> notices) {
    Optional<String> notice = model.skipNotice(chunk.others().keySet());
    if (notice.isPresent()) {
      notices.accept(notice.get());
      return Optional.empty();
    }
    return Optional.of(
        new Track(
            new LevelWindows(model.needs(), chunk.session().rateHz()),
            new float[estimator.memorySize()]));
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(tracks.size());
    for (Map.Entry<String, Optional<Track>> entry : tracks.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeBoolean(entry.getValue().isPresent());
      if (entry.getValue().isPresent()) {
        entry.getValue().get().windows.writeTo(out);
        Floats.write(out, entry.getValue().get().memory);
      }
    }
  }

  public static SessionLevels readFrom(DataInput in) throws IOException {
    var levels = new SessionLevels();
    for (int i = in.readInt(); i > 0; i--) {
      levels.tracks.put(
          in.readUTF(),
          in.readBoolean()
              ? Optional.of(new Track(LevelWindows.readFrom(in), Floats.read(in)))
              : Optional.empty());
    }
    return levels;
  }
}
