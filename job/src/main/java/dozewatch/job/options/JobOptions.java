package dozewatch.job.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.connector.Registered;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.OutputFormat;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job's flags, the same for {@code dozewatch job} and for the cluster jar. */
public final class JobOptions {
  @Mixin public KafkaOptions kafka;
  @Mixin public ModelOptions models;
  @Mixin EstimatorOptions estimators;

  @Option(
      names = "--output-format",
      paramLabel = "avro|json",
      description = "How results are encoded (default: avro).")
  OutputFormat outputFormat = OutputFormat.AVRO;

  @Option(
      names = "--scoring-gpus",
      paramLabel = "SHARE",
      description = "Give scoring its own slots, each with this share of a GPU (0 for none).")
  Optional<Double> scoringGpus = Optional.empty();

  /** With a schema registry, this registers the schemas. */
  public KafkaEndpoints endpoints(KafkaAccess access) {
    return new KafkaEndpoints(access, Registered.of(access, outputFormat));
  }

  public JobSettings settings() {
    require(
        scoringGpus.map(gpus -> gpus >= 0 && gpus <= 1).orElse(true),
        "--scoring-gpus takes 0 to 1.");
    return new JobSettings(
        models.library(), models.device, outputFormat, scoringGpus, estimators.models());
  }
}
