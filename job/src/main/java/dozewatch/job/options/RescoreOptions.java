package dozewatch.job.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.job.history.Rescore;
import dozewatch.job.history.source.FileParts;
import dozewatch.job.history.source.FileSearch;
import dozewatch.job.history.source.Parts;
import dozewatch.job.history.source.Range;
import dozewatch.job.history.source.TopicParts;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.topology.JobSettings;
import dozewatch.recordings.SessionNames;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.schemas.Topic;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of a bounded run, the same for {@code dozewatch rescore} and for the cluster jar. */
public final class RescoreOptions {
  @Parameters(
      paramLabel = "FILE",
      description = "Recordings, or folders of them. Without any, it reads the samples topic.")
  List<String> places = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For the tables. Results in it are never overwritten.")
  String out = "";

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description =
          "Of the topic, only this driver; may be repeated. Of files, their driver (default: the"
              + " stem).")
  List<String> subjects = List.of();

  @Option(names = "--session", paramLabel = "NAME", description = "Of files (default: the stem).")
  Optional<String> session = Optional.empty();

  @Option(names = "--bids-names", description = "Name subject and session as BIDS does.")
  boolean bidsNames;

  @Mixin RecordingOptions recordings;
  @Mixin KafkaOptions kafka;
  @Mixin RangeOptions range;
  @Mixin public ModelOptions models;

  /** Checks everything, finds the input, and takes the folder. */
  public Rescore plan(int parallelism, int maxParallelism, Consumer<String> warnings)
      throws InterruptedException {
    require(
        places.isEmpty() == kafka.namesBrokers(),
        "pass either recordings, or --bootstrap-servers to read the samples topic.");
    require(!out.isBlank(), "--out takes a folder.");
    var folder = new ResultFolder(out);
    folder.requireUnused();
    JobSettings settings = models.settings(new EstimatorOptions());
    Parts parts = places.isEmpty() ? topic(warnings) : files(parallelism, maxParallelism, warnings);
    folder.claim();
    return new Rescore(parts, settings, folder);
  }

  private Parts topic(Consumer<String> warnings) throws InterruptedException {
    require(
        recordings.options().equals(ReadOptions.NONE) && session.isEmpty() && !bidsNames,
        "--session, --bids-names and the flags for channels, rates and units apply only to"
            + " recordings.");
    Range wanted = range.of(subjects);
    return TopicParts.of(kafka.connectToExisting(List.of(Topic.SAMPLES)), wanted, warnings);
  }

  private Parts files(int parallelism, int maxParallelism, Consumer<String> warnings) {
    require(
        range.from().isEmpty() && range.to().isEmpty(),
        "--from and --to apply only to the samples topic. Choose among the rows afterwards.");
    require(subjects.size() <= 1, "recordings take one --subject.");
    recordings.options(); // Refuses a bad flag here, and not in each task.
    var names = new SessionNames(subjects.stream().findAny(), session, bidsNames);
    List<FileParts.Entry> files = FileSearch.of(places, names, warnings);
    require(!files.isEmpty(), "only lock files were given.");
    return new FileParts(files, recordings, parallelism, maxParallelism);
  }
}
