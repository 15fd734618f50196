package dozewatch.vigilance.perclos;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ModelFolder;
import dozewatch.detection.signal.Resampler;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.estimator.Estimator.Estimate;
import dozewatch.vigilance.estimator.Kind;
import dozewatch.vigilance.perclos.DecoderParameters.Encoder;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** Estimates PERCLOS from EEG. Its memory is the filter's belief. */
public final class PerclosDecoder implements Estimator {
  public static final double WINDOW_S = 60;
  public static final double HOP_S = 30;

  private static final String FILE = "decoder.json";
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  private final GridFilter filter;

  private final InputSpec inputSpec;

  public PerclosDecoder(byte[] json, InputSpec inputSpec) {
    DecoderParameters parameters;
    try {
      JsonNode tree = JSON.readTree(json);
      // A decoder of format 1 takes its features as independent, and is not calibrated.
      if (tree instanceof ObjectNode decoder && !decoder.has("margin")) {
        decoder.put("margin", 0);
        decoder.findParents("slope").forEach(encoder -> ((ObjectNode) encoder).put("weight", 1));
      }
      parameters = JSON.readValue(tree.toString(), DecoderParameters.class);
    } catch (IOException e) {
      throw new BadInputException("its file holds no decoder.", e);
    }
    List<String> names = DecoderFeatures.names(inputSpec);
    Predicate<Encoder> fits =
        e -> e.variance() > 0 && names.indexOf(e.name()) == e.feature() && e.feature() >= 0;
    require(
        parameters.dynamics().noiseVariance() > 0 && parameters.encoders().stream().allMatch(fits),
        "the decoder does not fit its channels, or has a variance of 0.");
    this.inputSpec = inputSpec;
    filter = new GridFilter(parameters);
  }

  public static void write(DecoderParameters parameters, InputSpec inputSpec, Path folder)
      throws IOException {
    byte[] file = JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(parameters);
    String checksum = ModelFolder.sha256(file);
    String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    ObjectNode manifest = JSON.createObjectNode().put("format", MANIFEST_FORMAT).put("name", name);
    manifest
        .put("version", name + "-" + checksum.substring(0, 8))
        .put("estimator", Kind.PERCLOS.toString());
    inputSpec.channels().forEach(manifest.putArray("channels")::add);
    manifest
        .put("rate_hz", Resampler.RATE_HZ)
        .put("window_s", inputSpec.windowS())
        .put("hop_s", inputSpec.hopS())
        .put("baseline_s", inputSpec.baselineS());
    manifest.put("file", FILE).put("sha256", checksum);
    Files.write(Files.createDirectories(folder).resolve(FILE), file);
    Files.writeString(folder.resolve(ModelFolder.MANIFEST), manifest.toPrettyString() + "\n");
  }

  @Override
  public int memorySize() {
    return GridFilter.CELLS;
  }

  @Override
  public float[] prepare(Window window, float[] belief) {
    filter.step(belief, DecoderFeatures.of(window, inputSpec));
    return belief.clone();
  }

  @Override
  public List<Estimate> estimate(List<float[]> beliefs) {
    return beliefs.stream()
        .map(filter::summarise)
        .map(
            s ->
                new Estimate(
                    s.mean(),
                    "PERCLOS",
                    OptionalDouble.of(s.low()),
                    OptionalDouble.of(s.high()),
                    Map.of()))
        .toList();
  }
}
