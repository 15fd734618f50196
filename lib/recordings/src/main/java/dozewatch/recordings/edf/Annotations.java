package dozewatch.recordings.edf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.edf.EdfHeader.Track;
import dozewatch.recordings.marks.Event;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The annotations of an EDF+ or BDF+ file, with onsets from its first sample. */
public final class Annotations {
  /** Stages and oximetry are slower than this, and no EEG is. */
  private static final double SLOW_HZ = 10;

  private static final Pattern TIMES = Pattern.compile("([-+]?[\\d.]+)(?:\\x15([-+]?[\\d.]*))?");

  private final Path file;
  private final EdfHeader header;
  private final List<Track> tracks;

  public Annotations(Path file) throws IOException {
    this.file = file;
    header = EdfHeader.read(file);
    tracks =
        header.tracks().stream()
            .filter(track -> track.isAnnotations() && track.samples() > 0)
            .toList();
  }

  /** As in a hypnogram. */
  public boolean areAllItHolds() {
    return header.tracks().stream()
        .allMatch(track -> track.isAnnotations() || track.samples() < SLOW_HZ * header.recordS());
  }

  public boolean exist() {
    return !tracks.isEmpty();
  }

  /** The time from which the onsets count. */
  public Optional<Instant> origin() throws IOException {
    long firstSampleNs = Math.round(firstSampleS() * 1e9);
    return header.start().map(start -> start.plusNanos(firstSampleNs));
  }

  public List<Event> read(Consumer<String> warnings) throws IOException {
    require(exist(), "it has no annotations: it is plain EDF or BDF.");
    if (records() < Math.max(1, header.records())) {
      warnings.accept("it is truncated, so annotations may be missing");
    }
    double originS = firstSampleS();
    List<Event> events = new ArrayList<>();
    try (FileChannel in = FileChannel.open(file)) {
      for (long record = 0, records = records(); record < records; record++) {
        for (Track track : tracks) {
          for (String list : text(in, record, track).split("\0+", -1)) {
            events.addAll(parse(list, record, originS));
          }
        }
      }
    }
    return events;
  }

  /** One list of annotations: an onset, perhaps a duration, and texts that each end in byte 20. */
  private static List<Event> parse(String list, long record, double originS) {
    if (list.isBlank()) {
      return List.of();
    }
    List<Event> events = new ArrayList<>();
    String[] parts = list.split("\\x14", -1);
    String corrupt = "the annotations of record %d are corrupt.".formatted(record + 1);
    Event.Times times = times(parts[0], originS).orElseThrow(() -> new BadInputException(corrupt));
    for (int i = 1; i < parts.length; i++) {
      // Some writers leave out the zero that ends the record's own time.
      if (i == 2 && parts[1].isEmpty() && parts[2].matches("[-+].*") && parts.length > 4) {
        Optional<Event.Times> own = times(parts[2], originS);
        if (own.isPresent()) {
          times = own.get();
          continue;
        }
      }
      if (!parts[i].isBlank()) {
        Event.Times stated = times;
        // MNE-Python and EDFbrowser put an annotation's channel after @@.
        events.add(
            new Event(
                "the annotation at %s s".formatted(times.onset()),
                List.of(parts[i].replaceFirst("(?<=.)@@.*", "").strip()),
                () -> stated));
      }
    }
    return events;
  }

  private static Optional<Event.Times> times(String text, double originS) {
    Matcher match = TIMES.matcher(text.strip());
    if (!match.matches() || Double.isNaN(EdfHeader.number(match.group(1)))) {
      return Optional.empty();
    }
    double onsetS = Math.rint((EdfHeader.number(match.group(1)) - originS) * 1e7) / 1e7;
    double durationS = match.group(2) == null ? 0 : EdfHeader.number(match.group(2));
    return Optional.of(
        new Event.Times(onsetS, durationS, OptionalDouble.empty(), OptionalDouble.empty()));
  }

  /** The header's start is a whole second, and the first record says how much later it began. */
  private double firstSampleS() throws IOException {
    if (!exist() || records() == 0) {
      return 0;
    }
    try (FileChannel in = FileChannel.open(file)) {
      String[] parts = text(in, 0, tracks.get(0)).split("\\x14", -1);
      double onsetS = parts.length > 2 && parts[1].isEmpty() ? EdfHeader.number(parts[0]) : 0;
      // Without signals, a record's time may be that of its first event.
      return Double.isNaN(onsetS) || (areAllItHolds() && onsetS >= 1) ? 0 : onsetS;
    }
  }

  private long records() throws IOException {
    return (Files.size(file) - header.headerBytes()) / header.recordBytes();
  }

  private String text(FileChannel in, long record, Track track) throws IOException {
    int count = track.samples() * header.type().bytes();
    return EdfHeader.decode(
        FileBytes.at(in, header.position(record, track), count).array(), 0, count);
  }
}
