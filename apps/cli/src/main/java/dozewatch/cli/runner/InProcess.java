package dozewatch.cli.runner;

import dozewatch.cli.evaluation.SimulatedAnswers;
import dozewatch.cli.evaluation.StateSpans;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.output.SignalWarnings;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Question;
import dozewatch.detection.episode.Rules;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.episode.SessionMonitor.Trial;
import dozewatch.detection.episode.Status;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.scoring.ScoringBatch;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import dozewatch.job.options.ModelOptions;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import dozewatch.schemas.LevelRecord;
import dozewatch.vigilance.EstimatorInput;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.Estimators;
import dozewatch.vigilance.SessionLevels;
import dozewatch.vigilance.baseline.EyesSeen;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Detection without Kafka or Flink. */
public final class InProcess implements AutoCloseable {
  private static final double CHUNK_S = 10;

  /**
   * @param questions each with its outcome
   */
  public record Result(
      List<Episode> episodes,
      List<Alert> alerts,
      List<Question> questions,
      StateSpans awake,
      StateSpans badSignal,
      List<LevelRecord> levels) {
    private Result() {
      this(
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          StateSpans.awake(),
          StateSpans.badSignal(),
          new ArrayList<>());
    }

    private void add(Finding finding) {
      if (finding instanceof Episode episode) {
        episodes.add(episode);
      } else if (finding instanceof Alert alert) {
        alerts.add(alert);
      } else if (finding instanceof Status status) {
        awake.add(status);
        badSignal.add(status);
      } else if (finding instanceof Question question
          && question.outcome() != Question.Outcome.PENDING) {
        questions.add(question);
      }
    }
  }

  /** The networks that one thread needs. Closing it hands them back for the next drive. */
  private final class Worker implements AutoCloseable {
    final Scorer scorer = new Scorer(library, placement);
    final Estimators estimators = new Estimators(estimatorModels, placement);

    @Override
    public void close() {
      idle.add(this);
    }
  }

  private final Placement placement;
  private final ModelLibrary library;
  private final List<EstimatorModel> estimatorModels;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  public InProcess(ModelOptions models) {
    this(models, List.of());
  }

  /** Any number of threads may detect at once. */
  public InProcess(ModelOptions models, List<EstimatorModel> estimatorModels) {
    placement = models.placement();
    library = models.library();
    this.estimatorModels = estimatorModels;
    idle.add(new Worker());
  }

  public Result detect(Drive drive, Console console) {
    return detect(drive, scores -> {}, (eyes, hop) -> {}, console);
  }

  public Result detect(
      Drive drive,
      Consumer<ScoredStrip> scores,
      ObjLongConsumer<EyeState> tracked,
      Console console) {
    var result = new Result();
    var levels = new SessionLevels();
    Consumer<Finding> findings = warning(result, console);
    if (!estimatorModels.isEmpty()) {
      findings = findings.andThen(finding -> EyesSeen.in(finding).ifPresent(levels::accept));
    }
    Consumer<String> notices = notice -> console.warn(drive.origin() + ": " + notice);
    try (Worker worker = borrow()) {
      var detector =
          new Detector(
              drive.session(), worker.scorer, ScoringBatch.DEFAULT_HOPS, scores, tracked, findings);
      drive.forEachChunk(
          CHUNK_S,
          chunk -> {
            detector.accept(chunk);
            if (!estimatorModels.isEmpty()) {
              detector.flush();
              List<EstimatorInput> batch = new ArrayList<>();
              levels.accept(chunk, worker.estimators, batch::add, notices);
              worker.estimators.estimate(batch).forEach(one -> result.levels.add(Records.of(one)));
            }
          });
    }
    result.levels.sort(ResultOutput.LEVEL_ORDER);
    return result;
  }

  /** With questions, which a driver answers who is played from the marks. */
  public Result ask(Drive drive, List<Mark> marks, Console console) {
    var driver = new SimulatedAnswers(marks);
    var result = new Result();
    Consumer<Finding> findings = warning(result, console).andThen(driver::hear);
    try (Worker worker = borrow()) {
      var detector = new Detector(drive.session(), worker.scorer, findings);
      drive.forEachChunk(
          SimulatedAnswers.CHUNK_S,
          chunk -> {
            detector.accept(driver.addTo(chunk));
            detector.flush();
          });
    }
    return result;
  }

  /**
   * A result for each of the rules, with no levels and no warnings.
   *
   * @param marks if present, it is as by {@link #ask}
   */
  public List<Result> tryRules(Drive drive, List<Rules> rules, Optional<List<Mark>> marks) {
    List<Strip> strips = new ArrayList<>();
    var windows = new SessionWindows(drive.session());
    drive.forEachChunk(CHUNK_S, chunk -> windows.accept(chunk, strips::add));
    List<Result> results = new ArrayList<>();
    List<Trial> trials = new ArrayList<>();
    for (Rules own : rules) {
      var result = new Result();
      var driver = new SimulatedAnswers(marks.orElse(List.of()));
      Consumer<Finding> out = result::add;
      results.add(result);
      trials.add(
          new Trial(
              own,
              marks.isPresent() ? driver::at : hop -> CabInput.NONE,
              out.andThen(driver::hear)));
    }
    try (Worker worker = borrow()) {
      SessionMonitor.tryRules(drive.session(), worker.scorer.score(strips), library, trials);
    }
    return results;
  }

  /** Adds to the result, and warns of a bad signal. */
  private static Consumer<Finding> warning(Result result, Console console) {
    var warnings = new SignalWarnings(console);
    return finding -> {
      result.add(finding);
      if (finding instanceof Status status) {
        warnings.accept(Records.of(status));
      }
    };
  }

  private Worker borrow() {
    return Objects.requireNonNullElseGet(idle.poll(), Worker::new);
  }

  @Override
  public void close() {
    for (Worker worker : idle) {
      worker.scorer.close();
      worker.estimators.close();
    }
  }
}
