package dozewatch.recordings.marks;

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

/** Drowsiness labels over time, from a sheet with the columns from, to and level. */
public record LevelLabels(List<Span> spans) {
  private static final List<String> COLUMNS = List.of("from", "to", "level");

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
      double[] values =
          COLUMNS.stream()
              .mapToDouble(
                  name ->
                      sheet
                          .style()
                          .parse(row.cell(header.names().indexOf(name)))
                          .orElse(Double.NaN))
              .toArray();
      if (sheet.overflows(row, header)
          || !(values[0] >= 0
              && values[1] > values[0]
              && values[1] < 1e9
              && values[2] >= 0
              && values[2] < 1e9)) {
        throw new BadInputException(
            sheet.place(row) + " needs from and a later to, in seconds, and a level of 0 or more.");
      }
      spans.add(new Span(values[0], values[1], values[2]));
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
