package dozewatch.job.options;

import dozewatch.detection.eyes.Sensitivity;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Placement.Device;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.OutputFormat;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The flags of every command that scores windows. */
public final class ModelOptions {
  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "Your own models. A subfolder named for a subject holds that subject's.")
  Optional<Path> folder = Optional.empty();

  @Option(
      names = "--sensitivity",
      paramLabel = "low|normal|high",
      description =
          "High warns sooner and misses less; low has fewer false dozes (default: normal).")
  Sensitivity sensitivity = Sensitivity.NORMAL;

  @Option(
      names = "--device",
      paramLabel = "auto|cpu|cuda",
      description = "Where the models run (default: auto, which is CUDA when it works).")
  Device device = Device.AUTO;

  public ModelLibrary library() {
    return folder.map(ModelLibrary::read).orElseGet(ModelLibrary::shipped).at(sensitivity);
  }

  /** For scoring in this process. */
  public Placement placement() {
    return Placement.choose(device, 0, LoggerFactory.getLogger(ModelOptions.class)::info);
  }

  public JobSettings settings(EstimatorOptions estimators) {
    return new JobSettings(
        library(), device, OutputFormat.AVRO, Optional.empty(), estimators.models());
  }
}
