package dozewatch.detection.eyes;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.detection.BadInputException;
import dozewatch.detection.Floats;
import dozewatch.detection.ModelFolder;
import dozewatch.detection.eyes.Tracker.Layer;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;

/** Reads the tracker of a model folder. */
public final class TrackerFile {
  /** Keeps a driver's state small, whatever the folder. */
  private static final int MAX_UNITS = 256;

  /** Far beyond any trained weight, and far below what could overflow a sum. */
  private static final double MAX_WEIGHT = 1e4;

  private static final int FORMAT_2_CUES = 69;

  /** Before format 4 a threshold started a doze at once, so it lay higher than a sum's bar. */
  private static final float EARLIER_EXCESS_ODDS = 2.5f;

  private final String source;
  private final JsonNode layers;

  private TrackerFile(String source, byte[] bytes) {
    this.source = source;
    try {
      layers = new ObjectMapper().readTree(bytes);
    } catch (IOException e) {
      throw new BadInputException(source + " is not valid JSON.", e);
    }
  }

  public static Tracker read(ModelFolder folder, JsonNode entry, int format) {
    folder.require(entry.isObject(), "lists no tracker");
    byte[] bytes = folder.checkedFile(entry);
    var file = new TrackerFile(folder.name(entry.path("file").asText()), bytes);
    int mixed = file.layers.at("/dense/bias").size();
    int units = file.layers.at("/head/weights").size();
    require(
        units >= 1 && units <= MAX_UNITS,
        file.source + " needs an LSTM of 1 to " + MAX_UNITS + " units.");
    return new Tracker(
        HexFormat.fromHexDigitsToLong(ModelFolder.sha256(bytes), 0, 16),
        widened(file.layer("dense", (format == 2 ? FORMAT_2_CUES : Tracker.CUES) + 1, mixed)),
        file.layer("gates", mixed + units, 4 * units),
        file.layer("head", units, Tracker.OUTPUTS),
        alarmOdds(folder, entry.path("thresholds"), format));
  }

  /** Cues that came after a tracker was trained get no weight. The last input is no cue. */
  private static Layer widened(Layer dense) {
    int known = dense.weights().length - 1;
    float[][] weights = Arrays.copyOf(dense.weights(), Tracker.CUES + 1);
    weights[Tracker.CUES] = weights[known];
    Arrays.fill(weights, known, Tracker.CUES, new float[dense.bias().length]);
    return new Layer(weights, dense.bias());
  }

  private static Map<Sensitivity, Float> alarmOdds(
      ModelFolder folder, JsonNode thresholds, int format) {
    Map<Sensitivity, Float> odds = new EnumMap<>(Sensitivity.class);
    for (Sensitivity sensitivity : Sensitivity.values()) {
      double threshold = thresholds.path(sensitivity.toString()).asDouble();
      folder.require(
          threshold >= 0.5 && threshold < 1,
          "needs a " + sensitivity + " threshold from 0.5 to below 1 for the tracker");
      float excess = format < 4 ? EARLIER_EXCESS_ODDS : 0;
      odds.put(sensitivity, Math.max(0, Floats.log(threshold / (1 - threshold)) - excess));
    }
    return odds;
  }

  private Layer layer(String name, int inputs, int outputs) {
    JsonNode rows = layers.path(name).path("weights");
    String misfit =
        "%s does not fit: its %s layer must be finite, and map %d inputs to %d outputs."
            .formatted(source, name, inputs, outputs);
    require(rows.size() == inputs, misfit);
    float[][] weights = new float[inputs][];
    for (int i = 0; i < inputs; i++) {
      weights[i] = numbers(rows.path(i), outputs, misfit);
    }
    return new Layer(weights, numbers(layers.path(name).path("bias"), outputs, misfit));
  }

  private static float[] numbers(JsonNode array, int count, String misfit) {
    require(array.size() == count, misfit);
    float[] numbers = new float[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = array.path(i).floatValue();
      require(array.path(i).isNumber() && Math.abs(numbers[i]) <= MAX_WEIGHT, misfit);
    }
    return numbers;
  }
}
