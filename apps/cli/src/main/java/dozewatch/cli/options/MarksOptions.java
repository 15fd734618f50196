package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.evaluation.Asking;
import dozewatch.cli.evaluation.Comparison;
import dozewatch.cli.evaluation.Comparison.Stretch;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.FiguresOutput.Evaluated;
import dozewatch.cli.runner.InProcess;
import dozewatch.detection.BadInputException;
import dozewatch.recordings.MarkFiles;
import dozewatch.recordings.PlainFiles;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.recordings.marks.Mark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Option;

/** The flags of every command that reads marks. */
public final class MarksOptions {
  /** Unmarked for this long before the first mark or after the last looks like a partial sheet. */
  private static final double UNMARKED_S = 600;

  private static final double BLINK_S = 0.3;

  @Option(
      names = "--marks",
      paramLabel = "FILE",
      description =
          "CSV or .xlsx with sd and ed in seconds, a BIDS events.tsv, or an EDF+ or BDF+ with"
              + " annotations. No rows means eyes open throughout.")
  public Optional<Path> file = Optional.empty();

  @Option(
      names = "--doze-label",
      paramLabel = "LABEL",
      description =
          "An event or annotation that counts as a doze; repeat it for more. Default: Doze1, Doze2"
              + " and Doze.")
  List<String> dozeLabels = new ArrayList<>();

  @Option(names = "--from", paramLabel = "SECONDS", description = "Where the marked part starts.")
  public double fromS = 0;

  @Option(names = "--to", paramLabel = "SECONDS", description = "Where it ends.")
  public double toS = Double.POSITIVE_INFINITY;

  private final Map<Path, List<Mark>> alreadyRead = new ConcurrentHashMap<>();

  /** From --marks, or else from what lies beside the recording or in it. */
  public List<Mark> read(Drive drive, Console console) {
    double endS = drive.durationS();
    require(fromS >= 0 && fromS < toS, "--from must be 0 or more, and less than --to.");
    require(fromS < endS, "%s: it ends at %.1f s, before --from.".formatted(drive.origin(), endS));
    Path source = file.orElseGet(() -> beside(Path.of(drive.origin())));
    List<Mark> marks =
        MarkFiles.onTheClockOf(
            drive,
            source,
            alreadyRead.computeIfAbsent(
                source, path -> MarkFiles.read(path, new DozeLabels(dozeLabels), console::warn)),
            console::warn);
    for (Mark mark : marks) {
      if (mark.sd() > endS && mark.sd() <= toS) {
        throw new BadInputException(
            "%s: a mark starts at %s s, but %s ends at %.1f s. Check --rate and that marks are in seconds, or pass --to."
                .formatted(source, mark.sd(), drive.origin(), endS));
      }
    }
    long brief =
        marks.stream().filter(mark -> mark.ed().orElse(endS) - mark.sd() < BLINK_S).count();
    if (2 * brief > marks.size()) {
      console.warn(
          source + ": most marks are shorter than a blink. Check that they are in seconds.");
    }
    return marks;
  }

  public Evaluated evaluate(
      Drive drive, List<Mark> marks, InProcess.Result found, boolean wasAsked, Console console) {
    Comparison comparison = compare(drive, marks, found, console);
    Optional<Asking> asking =
        wasAsked
            ? Optional.of(
                Asking.of(comparison, found.questions(), found.alerts(), new Stretch(fromS, toS)))
            : Optional.empty();
    return new Evaluated(
        drive.origin(), comparison, found.alerts(), found.awake(), found.badSignal(), asking);
  }

  public Comparison compare(
      Drive drive, List<Mark> marks, InProcess.Result found, Console console) {
    double endS = drive.durationS();
    if (!marks.isEmpty() && fromS == 0 && Double.isInfinite(toS)) {
      double firstS = marks.get(0).sd();
      double lastS = marks.get(marks.size() - 1).ed().orElse(endS);
      if (firstS > UNMARKED_S || endS - lastS > UNMARKED_S) {
        console.warn(
            "%s: the marks span only %.0f to %.0f s of %.0f. If the rest was not marked, pass --from and --to."
                .formatted(drive.origin(), firstS, lastS, endS));
      }
    }
    return Comparison.of(marks, found.episodes(), found.alerts(), endS, new Stretch(fromS, toS));
  }

  private static Path beside(Path recording) {
    return MarkFiles.of(recording)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s: there is no %s. Pass --marks FILE; an empty file means eyes open throughout."
                        .formatted(recording, PlainFiles.marksBeside(recording).getFileName())));
  }
}
