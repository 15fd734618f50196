package dozewatch.job.topology;

import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement.Device;
import dozewatch.kafka.OutputFormat;
import dozewatch.vigilance.EstimatorModel;
import java.util.List;
import java.util.Optional;

/**
 * What the topology needs besides its endpoints.
 *
 * @param scoringGpus when present, scoring has slots of its own, each with this many GPUs
 */
public record JobSettings(
    ModelLibrary models,
    Device device,
    OutputFormat outputFormat,
    Optional<Double> scoringGpus,
    List<EstimatorModel> estimators) {
  public static JobSettings defaults() {
    return new JobSettings(
        ModelLibrary.shipped(), Device.AUTO, OutputFormat.AVRO, Optional.empty(), List.of());
  }
}
