package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;
import static dozewatch.recordings.mat.MatValue.Other.ABSENT;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.NumberArray;
import dozewatch.recordings.channels.NumberType;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleMatrix;
import dozewatch.recordings.mat.MatValue.Cells;
import dozewatch.recordings.mat.MatValue.Matrix;
import dozewatch.recordings.mat.MatValue.Structs;
import dozewatch.recordings.mat.MatValue.Text;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;

/** The structs in which EEGLAB and FieldTrip keep a recording. */
final class Toolboxes {
  private Toolboxes() {}

  static boolean isRecording(MatValue struct) {
    return isEeglab(struct) || struct.fields().keySet().containsAll(Set.of("trial", "label"));
  }

  static Recording read(Path file, MatValue struct) throws IOException {
    return isEeglab(struct) ? eeglab(file, struct) : fieldTrip(struct);
  }

  static List<String> names(MatValue struct) {
    return isEeglab(struct)
        ? column(struct.field("chanlocs"), "labels")
        : struct.field("label").texts();
  }

  /** Its importers leave the start as a date vector. That has no zone, so it is taken as UTC. */
  private static Optional<Instant> eeglabStart(MatValue eeg) throws IOException {
    if (!(eeg.field("etc").field("T0") instanceof Matrix date) || date.size() != 6) {
      return Optional.empty();
    }
    double[] t = date.source().head(6);
    try {
      return Optional.of(
              LocalDateTime.of((int) t[0], (int) t[1], (int) t[2], (int) t[3], (int) t[4])
                  .toInstant(ZoneOffset.UTC)
                  .plusMillis(Math.round(t[5] * 1000)))
          .filter(start -> t[0] >= 1900 && t[0] <= 9999 && t[5] >= 0 && t[5] < 61);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static boolean isEeglab(MatValue struct) {
    return struct.fields().keySet().containsAll(Set.of("data", "srate"))
        && (struct.fields().containsKey("nbchan") || struct.fields().containsKey("chanlocs"));
  }

  private static Recording eeglab(Path file, MatValue eeg) throws IOException {
    Optional<Instant> start = eeglabStart(eeg);
    requireOneTrial((long) eeg.field("trials").scalar().orElse(1));
    List<String> warnings = new ArrayList<>();
    long boundaries =
        column(eeg.field("event"), "type").stream().filter("boundary"::equals).count();
    if (boundaries > 0) {
      warnings.add(
          boundaries + " boundary event(s) mark cuts; the pieces are read as one, as EEGLAB does");
    }
    OptionalDouble rateHz = Descriptions.positive(eeg.field("srate"));
    SampleMatrix samples = eeglabSamples(file, eeg, warnings);
    return new Recording(
        samples.channels(names(eeg), rateHz, index -> ""), samples, List.of(), start, warnings);
  }

  /** In the struct, or in the file that it names. */
  private static SampleMatrix eeglabSamples(Path file, MatValue eeg, List<String> warnings)
      throws IOException {
    MatValue data = eeg.field("data");
    if (data instanceof Matrix matrix) {
      double shorter = (double) Math.min(matrix.rows(), matrix.columns());
      return matrix.withChannels((long) eeg.field("nbchan").scalar().orElse(shorter));
    }
    require(data instanceof Text, "the EEGLAB data is " + data.describe() + ".");
    Path samples = Companions.require(file, data.text(), warnings::add);
    long count = (long) eeg.field("nbchan").scalar().orElse(0);
    long points = (long) eeg.field("pnts").scalar().orElse(0);
    Limits.check(count, points);
    if (Files.size(samples) != count * points * Float.BYTES) {
      throw new BadInputException(
          "%s has %d bytes, not the %d of %d channels of %d samples. It is truncated, or another recording's."
              .formatted(
                  samples.getFileName(),
                  Files.size(samples),
                  count * points * Float.BYTES,
                  count,
                  points));
    }
    NumberArray numbers =
        NumberArray.inFile(samples, 0, NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN);
    // The older .dat is transposed.
    return new SampleMatrix(numbers, (int) count, points, !data.text().endsWith(".dat"));
  }

  private static Recording fieldTrip(MatValue raw) throws IOException {
    MatValue trial = raw.field("trial");
    if (trial instanceof Cells trials) {
      requireOneTrial(trials.items().size());
    }
    if (!(first(trial) instanceof Matrix matrix)) {
      throw new BadInputException("the FieldTrip trial is " + first(trial).describe() + ".");
    }
    OptionalDouble rateHz = Descriptions.positive(raw.field("fsample"));
    if (rateHz.isEmpty() && first(raw.field("time")) instanceof Matrix time) {
      rateHz = TimeVector.of(time).rate();
    }
    List<String> names = names(raw);
    MatValue header = raw.field("hdr");
    List<String> headerNames = header.field("label").texts();
    List<String> units = header.field("chanunit").texts();
    IntFunction<String> unitOf =
        channel -> {
          int index = headerNames.indexOf(names.get(channel));
          return index >= 0 && index < units.size() && !units.get(index).equals("unknown")
              ? units.get(index)
              : "";
        };
    SampleMatrix samples = matrix.withChannels(names.size());
    return new Recording(samples.channels(names, rateHz, unitOf), samples, List.of());
  }

  private static void requireOneTrial(long trials) {
    if (trials > 1) {
      throw new BadInputException(
          "it is epoched (%d trials). Detection needs the continuous recording.".formatted(trials));
    }
  }

  private static MatValue first(MatValue value) {
    return value instanceof Cells cells && !cells.items().isEmpty() ? cells.items().get(0) : value;
  }

  private static List<String> column(MatValue value, String name) {
    return value instanceof Structs structs
        ? structs.items().stream().map(item -> item.getOrDefault(name, ABSENT).text()).toList()
        : List.of();
  }
}
