package dozewatch.vigilance;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.vigilance.Estimators.Opened;
import dozewatch.vigilance.baseline.Baseline;
import dozewatch.vigilance.baseline.EyesSeen;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.window.LevelWindows;
import dozewatch.vigilance.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What one session's estimators remember. */
public final class SessionLevels {
  /** What {@link #writeTo} writes. */
  public static final int FORMAT = 3;

  private record Track(LevelWindows windows, float[] memory, Baseline baseline) {}

  /** By {@link Opened#identity}; empty for an estimator that this session skips. */
  private final Map<String, Optional<Track>> tracks = new LinkedHashMap<>();

  private final List<EyesSeen> eyes = new ArrayList<>();

  /** What the detector saw in a chunk must come before that chunk. */
  public void accept(EyesSeen seen) {
    eyes.add(seen);
  }

  /**
   * @param notices hears once of each estimator whose channels the session's first chunk lacks, or
   *     whose baseline is incomplete at its end
   */
  public void accept(
      Chunk chunk, Estimators estimators, Consumer<EstimatorInput> out, Consumer<String> notices) {
    for (Opened opened : estimators.all()) {
      Estimator estimator = opened.estimator();
      EstimatorModel model = opened.model();
      String identity = opened.identity();
      if (!tracks.containsKey(identity)
          && chunk.length() > 0
          && estimators.mayStart(opened, tracks.keySet())) {
        tracks.put(identity, start(chunk, model, estimator, notices));
      }
      Track track = tracks.getOrDefault(identity, Optional.empty()).orElse(null);
      if (track == null) {
        continue;
      }
      track.baseline.accept(chunk, model.inputSpec(), eyes);
      Consumer<Window> prepare =
          window -> {
            float[] values = estimator.prepare(window, track.memory);
            out.accept(new EstimatorInput(chunk.session(), opened.index(), window.endS(), values));
          };
      track.windows.accept(
          chunk,
          opened.channels(),
          window -> track.baseline.relative(window).ifPresent(prepare),
          () -> Arrays.fill(track.memory, 0));
      if (chunk.last() && !track.baseline.isComplete()) {
        notices.accept(
            "the estimator %s gave no level, since it first needs over %.0f s of good signal with open eyes"
                .formatted(model.name(), model.inputSpec().baselineS()));
      }
    }
    eyes.clear();
    // The job may have resumed with other models.
    tracks.keySet().removeIf(identity -> !estimators.has(identity));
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
            new LevelWindows(model.inputSpec(), chunk.session().rateHz()),
            new float[estimator.memorySize()],
            Baseline.start(model.inputSpec(), chunk.session())));
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(tracks.size());
    for (Map.Entry<String, Optional<Track>> entry : tracks.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeBoolean(entry.getValue().isPresent());
      if (entry.getValue().isPresent()) {
        entry.getValue().get().windows.writeTo(out);
        Floats.write(out, entry.getValue().get().memory);
        entry.getValue().get().baseline.writeTo(out);
      }
    }
    Stored.to(out).all(eyes, EyesSeen::writeTo, EyesSeen::readFrom);
  }

  public static SessionLevels read(DataInput in, int format) throws IOException {
    var levels = new SessionLevels();
    for (int i = in.readInt(); i > 0; i--) {
      levels.tracks.put(
          in.readUTF(),
          in.readBoolean()
              ? Optional.of(
                  new Track(
                      LevelWindows.readFrom(in),
                      Floats.read(in),
                      format >= 2 ? Baseline.read(in, format) : Baseline.none()))
              : Optional.empty());
    }
    if (format >= 3) {
      Stored.from(in, format).all(levels.eyes, EyesSeen::writeTo, EyesSeen::readFrom);
    }
    return levels;
  }
}
