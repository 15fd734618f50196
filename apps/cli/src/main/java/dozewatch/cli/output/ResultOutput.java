package dozewatch.cli.output;

import static dozewatch.detection.BadInputException.require;

import dozewatch.kafka.EpisodeColumns;
import dozewatch.recordings.drive.Drive;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.PlainJson;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** Prints episodes or levels in the format that the user chose. */
public final class ResultOutput {
  /** Within a session. */
  public static final Comparator<LevelRecord> LEVEL_ORDER =
      Comparator.comparing(LevelRecord::getEstimator).thenComparingDouble(LevelRecord::getAt);

  private static final String LEVELS =
      "subject,session,estimator,from,at,level,label,low,high,model_version";

  enum Format {
    TABLE,
    CSV,
    JSON,
    BIDS
  }

  @Option(
      names = "--format",
      paramLabel = "table|csv|json|bids",
      description = "Default: table. bids is one recording's events.tsv.")
  Format format = Format.TABLE;

  @Option(
      names = "--levels",
      description = "Print the estimators' levels in place of the episodes.")
  boolean printsLevels;

  /** Levels that are neither printed nor shown elsewhere would be lost without a word. */
  public void check(boolean hasEstimators, boolean shownElsewhere) {
    require(!printsLevels || format != Format.BIDS, "--format bids prints episodes, not --levels.");
    require(
        !printsLevels || hasEstimators,
        "--levels needs --estimator; `--estimator default` is the usual one.");
    require(
        !hasEstimators || printsLevels || shownElsewhere,
        "--estimator needs --levels here, which prints its results.");
  }

  /** An events.tsv has no column for the recording. */
  public void check(List<Drive> drives, Console console) {
    if (format == Format.BIDS) {
      require(
          drives.size() == 1,
          "--format bids writes one recording's events, and %d were given. Pass one at a time."
              .formatted(drives.size()));
      if (!drives.get(0).gaps().isEmpty()) {
        console.warn(
            drives.get(0).origin()
                + ": the onsets include its gaps, which MNE and EEGLAB close up");
      }
    }
  }

  public void print(List<EpisodeRecord> episodes, List<LevelRecord> levels, Console console) {
    if (format == Format.BIDS) {
      BidsEvents.print(episodes, console.out());
      return;
    }
    var listing = new Listing();
    listing.format = Listing.Format.valueOf(format.name());
    if (printsLevels) {
      listing.print(levels.stream(), LEVELS, ResultOutput::levelCells, PlainJson::of, console);
    } else {
      listing.print(
          episodes.stream(), EpisodeColumns.HEADER, EpisodeColumns::cells, PlainJson::of, console);
    }
  }

  private static List<String> levelCells(LevelRecord level, UnaryOperator<String> text) {
    return List.of(
        text.apply(level.getSubject()),
        text.apply(level.getSession()),
        text.apply(level.getEstimator()),
        "%.1f".formatted(level.getFrom()),
        "%.1f".formatted(level.getAt()),
        "%.3f".formatted(level.getLevel()),
        text.apply(level.getLabel()),
        level.getLow() == null ? "" : "%.3f".formatted(level.getLow()),
        level.getHigh() == null ? "" : "%.3f".formatted(level.getHigh()),
        text.apply(level.getModelVersion()));
  }
}
