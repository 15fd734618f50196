package dozewatch.vigilance;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ModelFolder;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.signal.Resampler;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.estimator.Kind;
import dozewatch.vigilance.perclos.PerclosDecoder;
import dozewatch.vigilance.window.InputSpec;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An estimator's model folder, read whole so that it can travel with the job. */
public record EstimatorModel(
    String name, String version, Kind kind, InputSpec inputSpec, List<String> labels, byte[] file)
    implements Serializable {
  /** Stands for the usual shipped estimator wherever a folder is asked for. */
  public static final String DEFAULT = "default";

  private static final List<String> SHIPPED = List.of(DEFAULT, "cagnn", "dstcln", "perclos");

  /** Each is tried once, so that a misfit is refused here. */
  public static List<EstimatorModel> readAll(List<String> folders) {
    List<EstimatorModel> models = new ArrayList<>();
    for (String folder : folders) {
      // Users had folders of their own with the newer names.
      boolean isOwn =
          !folder.equals(DEFAULT)
              && Files.isDirectory(Path.of(folder))
              && (!SHIPPED.contains(folder) || Files.exists(Path.of(folder, ModelFolder.MANIFEST)));
      require(
          isOwn || SHIPPED.contains(folder),
          "--estimator takes a model folder or one of \"%s\"; %s is no folder."
              .formatted(String.join("\", \"", SHIPPED), folder));
      EstimatorModel model = isOwn ? read(ModelFolder.at(Path.of(folder))) : shipped(folder);
      require(
          models.stream().noneMatch(other -> other.name.equals(model.name)),
          "two estimators are named " + model.name + ". Change \"name\" in one manifest.");
      models.add(model);
    }
    return List.copyOf(models);
  }

  /** The default of releases that had no baseline, for the sessions in their savepoints. */
  Optional<EstimatorModel> predecessor() {
    return name.equals(DEFAULT) && inputSpec.baselineS() > 0
        ? Optional.of(shipped("default-1"))
        : Optional.empty();
  }

  private static EstimatorModel shipped(String name) {
    return read(ModelFolder.inJar(EstimatorModel.class, "/dozewatch/levels/" + name));
  }

  /** The names of all the channels that these would use. */
  public static List<String> channelsOf(List<EstimatorModel> models) {
    return models.stream().flatMap(model -> model.inputSpec.all().stream()).distinct().toList();
  }

  /** Why a session with these other channels cannot be estimated, if so. */
  public Optional<String> skipNotice(Set<String> others) {
    List<String> lacking = inputSpec.lackingBeside(others);
    return lacking.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the estimator %s is skipped, since the session lacks %s".formatted(name, lacking));
  }

  public Estimator open(Placement placement) {
    return kind == Kind.PERCLOS
        ? new PerclosDecoder(file, inputSpec)
        : new NetworkEstimator(this, placement);
  }

  private static EstimatorModel read(ModelFolder folder) {
    JsonNode manifest = folder.manifest(Estimator.MANIFEST_FORMAT);
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(known -> known.toString().equals(manifest.path("estimator").asText()))
            .findFirst()
            .orElseThrow(
                () ->
                    folder.refusal(
                        "needs an \"estimator\" from " + Arrays.toString(Kind.values())));
    byte[] file = folder.checkedFile(manifest);
    try {
      InputSpec inputSpec =
          kind.inputSpec(
              texts(manifest.path("channels")),
              manifest.path("window_s").asDouble(),
              manifest.path("hop_s").asDouble(),
              manifest.has("baseline_s") ? manifest.get("baseline_s").asDouble(Double.NaN) : 0);
      require(
          manifest.path("rate_hz").asInt() == Resampler.RATE_HZ,
          "an estimator's rate_hz must be 100, the rate of the conditioned signal.");
      var model =
          new EstimatorModel(
              manifest.path("name").asText(kind.toString()),
              manifest.path("version").asText(),
              kind,
              inputSpec,
              texts(manifest.path("labels")),
              file);
      model.open(Placement.CPU).close();
      return model;
    } catch (BadInputException e) {
      throw new BadInputException(folder.name(ModelFolder.MANIFEST) + ": " + e.getMessage(), e);
    }
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
