package dozewatch.recordings;

import static dozewatch.recordings.channels.FileErrors.reading;

import dozewatch.recordings.bids.Bids;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.edf.Annotations;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.recordings.marks.Event;
import dozewatch.recordings.marks.Mark;
import dozewatch.recordings.marks.MarksReader;
import dozewatch.recordings.text.Sheet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds and reads a recording's marks: a sheet, a BIDS events.tsv, or EDF+ annotations. */
public final class MarkFiles {
  private static final double SAME_START_S = 0.001;

  private MarkFiles() {}

  /** In order of time. */
  public static List<Mark> read(Path file, DozeLabels labels, Consumer<String> warnings) {
    Consumer<String> named = warning -> warnings.accept(file + ": " + warning);
    return reading(
        file.toString(),
        () -> {
          if (!isEdf(file)) {
            return MarksReader.read(Sheet.of(file), labels, named);
          }
          List<Event> events = new Annotations(file).read(named);
          if (events.isEmpty()) {
            named.accept("it has no annotations, which means eyes open throughout");
          }
          return labels.marks(events, named);
        });
  }

  /** Where a recording's marks are, when the user names no file. */
  public static Optional<Path> of(Path recording) {
    return reading(
        recording.toString(),
        () -> {
          Optional<Path> beside =
              Stream.of(
                      PlainFiles.marksBeside(recording),
                      Companions.withExtension(recording, ".marks.xlsx"))
                  .filter(Files::exists)
                  .findFirst();
          Optional<Path> found = beside.isPresent() ? beside : Bids.sideFile(recording, "events");
          return found.isEmpty() && hasAnnotations(recording) ? Optional.of(recording) : found;
        });
  }

  /** Annotations count from their own file's start, which need not be the recording's. */
  public static List<Mark> onTheClockOf(
      Drive drive, Path file, List<Mark> marks, Consumer<String> warnings) {
    if (!drive.gaps().isEmpty() && file.toString().endsWith("events.tsv")) {
      warnings.accept(file + ": its onsets are taken to include the recording's gaps");
    }
    Optional<Instant> own = origin(file);
    Optional<Instant> recorded = own.flatMap(unused -> origin(Path.of(drive.origin())));
    double lateS =
        own.isPresent() && recorded.isPresent()
            ? Duration.between(recorded.get(), own.get()).toMillis() / 1e3
            : 0;
    if (Math.abs(lateS) <= SAME_START_S) {
      return marks;
    }
    // Further off, one of the two dates is made up, as by anonymising.
    boolean isSameClock = Math.abs(lateS) < drive.durationS();
    warnings.accept(
        "%s: it starts %.3f s %s %s, %s"
            .formatted(
                file,
                Math.abs(lateS),
                lateS > 0 ? "after" : "before",
                drive.origin(),
                isSameClock ? "and its marks are moved by that" : "which is ignored"));
    return isSameClock
        ? marks.stream()
            .map(mark -> mark.earlierBy(-lateS))
            .filter(mark -> mark.ed().orElse(1) > 0)
            .toList()
        : marks;
  }

  private static Optional<Instant> origin(Path file) {
    return reading(
        file.toString(), () -> isEdf(file) ? new Annotations(file).origin() : Optional.empty());
  }

  private static boolean hasAnnotations(Path file) throws IOException {
    if (!isEdf(file)) {
      return false;
    }
    var annotations = new Annotations(file);
    return annotations.exist() && !annotations.read(warning -> {}).isEmpty();
  }

  private static boolean isEdf(Path file) throws IOException {
    return Files.isRegularFile(file) && FileFormat.of(file) == FileFormat.EDF;
  }
}
