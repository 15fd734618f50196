package dozewatch.cli.embedded;

import dozewatch.cli.evaluation.AwakeSpans;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.output.SignalWarnings;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Status;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.scoring.ScoringBatch;
import dozewatch.job.options.ModelOptions;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.schemas.LevelRecord;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.Estimators;
import dozewatch.vigilance.Prepared;
import dozewatch.vigilance.SessionLevels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Detection without Kafka or Flink. */
public final class InProcess implements AutoCloseable {
  private static final double CHUNK_S = 10;

  public record Result(
      List<Episode> episodes, List<Alert> alerts, AwakeSpans awake, List<LevelRecord> levels) {}

  private final Scorer scorer;
  private final Estimators estimators;
  private final Console console;

  public InProcess(ModelOptions models, Console console) {
    this(models, List.of(), console);
  }

  public InProcess(ModelOptions models, List<EstimatorModel> estimatorModels, Console console) {
    Placement placement = models.placement();
    scorer = new Scorer(models.library(), placement);
    estimators = new Estimators(estimatorModels, placement);
    this.console = console;
  }

  public Result detect(Drive drive) {
    return detect(drive, scores -> {}, (eyes, hop) -> {});
  }

  public Result detect(
      Drive drive, Consumer<ScoredStrip> scores, ObjLongConsumer<EyeState> tracked) {
    var result =
        new Result(new ArrayList<>(), new ArrayList<>(), new AwakeSpans(), new ArrayList<>());
    var warnings = new SignalWarnings(console);
    var detector =
        new Detector(
            drive.session(),
            scorer,
            ScoringBatch.DEFAULT_HOPS,
            scores,
            tracked,
            finding -> {
              if (finding instanceof Episode episode) {
                result.episodes.add(episode);
              } else if (finding instanceof Alert alert) {
                result.alerts.add(alert);
              } else if (finding instanceof Status status) {
                result.awake.add(status);
                warnings.accept(Records.of(status));
              }
            });
    var levels = new SessionLevels();
    drive.forEachChunk(
        CHUNK_S,
        chunk -> {
          detector.accept(chunk);
          List<Prepared> batch = new ArrayList<>();
          levels.accept(
              chunk,
              estimators,
              batch::add,
              notice -> console.warn(drive.origin() + ": " + notice));
          estimators.estimate(batch).forEach(level -> result.levels.add(Records.of(level)));
        });
    result.levels.sort(ResultOutput.LEVEL_ORDER);
    return result;
  }

  @Override
  public void close() {
    scorer.close();
    estimators.close();
  }
}
