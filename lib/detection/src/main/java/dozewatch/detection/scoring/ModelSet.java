package dozewatch.detection.scoring;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.detection.ModelFolder;
import dozewatch.detection.Session;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.eyes.TrackerFile;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.io.Serializable;

/** The three CLSA models and the eye tracker of one folder. */
public record ModelSet(String version, Model alpha, Model rising, Model falling, Tracker tracker)
    implements Serializable {
  private static final int FORMAT = 4;

  public Model model(Task task) {
    return switch (task) {
      case ALPHA -> alpha;
      case RISING -> rising;
      case FALLING -> falling;
    };
  }

  static ModelSet shipped() {
    return Shipped.SET;
  }

  /** Read on first use, and once. */
  private static final class Shipped {
    static final ModelSet SET = read(ModelFolder.inJar(ModelSet.class, "/dozewatch/models"));
  }

  /** A folder of format 1 has no tracker, and gets the shipped one. */
  public static ModelSet read(ModelFolder folder) {
    JsonNode manifest = folder.manifest(FORMAT);
    int format = manifest.path("format").asInt();
    return new ModelSet(
        manifest.path("version").asText(),
        read(folder, manifest, Task.ALPHA),
        read(folder, manifest, Task.RISING),
        read(folder, manifest, Task.FALLING),
        format == 1
            ? shipped().tracker
            : TrackerFile.read(folder, manifest.path("tracker"), format));
  }

  private static Model read(ModelFolder folder, JsonNode manifest, Task task) {
    JsonNode entry = manifest.path("models").path(task.toString());
    folder.require(entry.isObject(), "lists no " + task + " model");
    double rateHz = entry.path("rate_hz").asDouble();
    double windowS = entry.path("window_s").asDouble();
    double threshold = entry.path("threshold").asDouble();
    double shortestS = Strip.seconds(task.lagHops() + 1L);
    double longestS = (double) Strip.WINDOW_SAMPLES / Resampler.RATE_HZ;
    folder.require(
        Session.supportsRate(rateHz) && rateHz == Math.rint(rateHz),
        "needs a whole rate_hz from 100 to 4096 for the " + task + " model");
    folder.require(
        windowS >= shortestS && windowS <= longestS,
        "needs a window_s from %s to %s for the %s model".formatted(shortestS, longestS, task));
    folder.require(
        threshold > 0 && threshold < 1,
        "needs a threshold between 0 and 1 for the " + task + " model");
    Model.Screen screen = null;
    if (entry.has("screen")) {
      JsonNode small = entry.path("screen");
      double below = small.path("below").asDouble();
      folder.require(
          below > 0 && below < 1, "needs \"below\" between 0 and 1 for the " + task + " screen");
      screen =
          new Model.Screen(
              new Model(
                  folder.name(small.path("file").asText()),
                  folder.checkedFile(small),
                  (int) rateHz,
                  windowS,
                  threshold,
                  null),
              below);
    }
    return new Model(
        folder.name(entry.path("file").asText()),
        folder.checkedFile(entry),
        (int) rateHz,
        windowS,
        threshold,
        screen);
  }
}
