package dozewatch.recordings.marks;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.detection.episode.Episode;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.text.Sheet;
import dozewatch.recordings.text.Sheet.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** Drowsiness labels over time, from a sheet with the columns from, to and level. */
public record LevelLabels(List<Span> spans) {
  public record Span(double fromS, double toS, double level) {}

  public static LevelLabels read(Path file) {
    return FileErrors.reading(
        file.toString(),
        () -> {
          for (Sheet sheet : Sheet.of(file)) {
            Optional<Row> header = sheet.header("from", "to", "level");
            if (header.isPresent()) {
              return read(sheet, header.get());
            }
          }
          throw new BadInputException("no header row names from, to and level.");
        });
  }

  /** 1 inside the dozes, and 0 between them. */
  public static LevelLabels ofDozes(List<Episode> episodes, double durationS) {
    List<Span> spans = new ArrayList<>();
    double openSinceS = 0;
    for (Episode episode : episodes) {
      spans.add(new Span(openSinceS, episode.sd(), 0));
      spans.add(new Span(episode.sd(), episode.ed(), 1));
      openSinceS = episode.ed();
    }
    spans.add(new Span(openSinceS, durationS, 0));
    return new LevelLabels(spans);
  }

  private static LevelLabels read(Sheet sheet, Row header) {
    List<Span> spans = new ArrayList<>();
    for (Row row : sheet.rowsBelow(header)) {
      ToDoubleFunction<String> value =
          name -> sheet.style().parse(row.cell(header.names().indexOf(name))).orElse(Double.NaN);
      double fromS = value.applyAsDouble("from");
      double toS = value.applyAsDouble("to");
      double level = value.applyAsDouble("level");
      boolean isValid = fromS >= 0 && toS > fromS && toS < 1e9 && level >= 0 && level < 1e9;
      require(
          isValid && !sheet.overflows(row, header),
          sheet.place(row) + " needs from and a later to, in seconds, and a level of 0 or more.");
      spans.add(new Span(fromS, toS, level));
    }
    return new LevelLabels(spans);
  }

  /** The mean level over a window, weighted by time. Empty unless half of it is labelled. */
  public OptionalDouble over(double fromS, double toS) {
    double covered = 0;
    double sum = 0;
    for (Span span : spans) {
      double shared = Math.max(0, Math.min(toS, span.toS) - Math.max(fromS, span.fromS));
      covered += shared;
      sum += shared * span.level;
    }
    return covered >= (toS - fromS) / 2 ? OptionalDouble.of(sum / covered) : OptionalDouble.empty();
  }
}
