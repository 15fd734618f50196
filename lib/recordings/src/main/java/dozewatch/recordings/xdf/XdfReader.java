package dozewatch.recordings.xdf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.JunkStamps;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Rates;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.Steps;
import dozewatch.recordings.channels.Timeline;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One stream of numbers in an XDF file, which is what LSL's recorder writes. */
public final class XdfReader {
  private static final int MAX_STREAMS = 1024;
  private static final int HEAD_SAMPLES = 600;

  private static final double RESET_S = 1;
  private static final Pattern DATETIME =
      Pattern.compile("<datetime>\\s*(\\d{4}-[\\d-]+T[\\d:.]+)(Z|[-+][\\d:]+)?\\s*<");

  /** At {@code timeS} on the sender's clock, the recorder's was {@code aheadS} ahead. */
  private record Offset(long position, double timeS, double aheadS) {}

  private record Stamp(double timeS, long position) {}

  private record Found(int id, StreamHeader header, List<Offset> offsets) {}

  private final Path file;
  private final Found stream;
  private final List<String> warnings = new ArrayList<>();
  private Optional<Instant> start = Optional.empty();
  private long samples;
  private long stepsBack;

  private XdfReader(Path file, Optional<String> wanted) throws IOException {
    this.file = file;
    stream = choose(signals(), wanted);
  }

  /**
   * @param wanted a stream's name, or its number among the signals
   * @param givenHz the user's rate
   */
  public static Recording read(Path file, Optional<String> wanted, OptionalDouble givenHz)
      throws IOException {
    return new XdfReader(file, wanted).recording(givenHz);
  }

  private Recording recording(OptionalDouble givenHz) throws IOException {
    StreamHeader header = stream.header;
    OptionalDouble statedHz =
        header.rateHz() > 0 ? OptionalDouble.of(header.rateHz()) : OptionalDouble.empty();
    Optional<Timeline.Reading> timed = follow().read(givenHz.isPresent() ? givenHz : statedHz);
    OptionalDouble rateHz = Rates.settle(statedHz, givenHz, timed, warnings::add);
    List<Gap> gaps = List.of();
    if (timed.isPresent()) {
      double usedHz = givenHz.orElse(rateHz.orElse(timed.get().rateHz()));
      gaps = Timeline.gaps(timed.get().losses(), usedHz);
    }
    Limits.check(header.labels().size(), samples);
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < header.labels().size(); i++) {
      channels.add(header.channel(i, rateHz, samples, warnings::add));
    }
    return new Recording(channels, this::open, gaps, start, warnings);
  }

  private List<Found> signals() throws IOException {
    Map<Integer, Found> streams = new LinkedHashMap<>();
    Set<Integer> withSamples = new HashSet<>();
    try (var chunks = new XdfChunks(file)) {
      while (chunks.next()) {
        Found own = streams.get(chunks.stream());
        require(
            chunks.tag() != XdfChunks.SAMPLES_1_1,
            "it has the sample chunks of XDF 1.1. Record it as XDF 1.0, or convert it to EDF.");
        if (chunks.tag() == XdfChunks.FILE_HEADER) {
          start = datetime(StandardCharsets.ISO_8859_1.decode(chunks.content(4096)).toString());
        } else if (chunks.tag() == XdfChunks.STREAM_HEADER
            && own == null
            && streams.size() < MAX_STREAMS) {
          StreamHeader header = StreamHeader.parse(chunks.content());
          streams.put(chunks.stream(), new Found(chunks.stream(), header, new ArrayList<>()));
        } else if (chunks.tag() == XdfChunks.SAMPLES) {
          if (own == null) {
            throw chunks.corrupt();
          }
          if (chunks.number(chunks.content(1 + Long.BYTES)) > 0) {
            withSamples.add(own.id);
          }
        } else if (chunks.tag() == XdfChunks.CLOCK_OFFSET && own != null) {
          ByteBuffer pair = chunks.content(2 * Double.BYTES);
          if (pair.remaining() < 2 * Double.BYTES) {
            throw chunks.corrupt();
          }
          own.offsets.add(new Offset(chunks.position(), pair.getDouble(), pair.getDouble()));
        }
      }
      if (chunks.bytesLeft() > 0) {
        warnings.add(
            "it is cut off: its last %d bytes are no whole chunk, and are left out"
                .formatted(chunks.bytesLeft()));
      }
    }
    List<Found> numeric =
        streams.values().stream()
            .filter(found -> withSamples.contains(found.id) && found.header.hasNumbers())
            .toList();
    // Most streams that state no rate are markers. The others are numbered last.
    List<Found> signals =
        numeric.stream()
            .filter(found -> found.header.rateHz() > 0 || found.header.merit() > 0)
            .sorted(Comparator.comparing(found -> found.header.rateHz() == 0))
            .toList();
    return signals.isEmpty() ? numeric : signals;
  }

  /** When the recorder opened the file. The samples' own stamps count from some boot. */
  private static Optional<Instant> datetime(String header) {
    Matcher found = DATETIME.matcher(header);
    try {
      return found.find()
          ? Optional.of(
              LocalDateTime.parse(found.group(1))
                  .toInstant(ZoneOffset.of(Objects.requireNonNullElse(found.group(2), "Z"))))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private Found choose(List<Found> signals, Optional<String> wanted) {
    require(
        !signals.isEmpty(),
        "it has no stream of numbers, or it is truncated before their first samples.");
    String listed =
        IntStream.range(0, signals.size())
            .limit(20)
            .mapToObj(i -> "%s (number %d)".formatted(signals.get(i).header.name(), i + 1))
            .collect(Collectors.joining(", "));
    if (wanted.isPresent()) {
      // Names may repeat or be numbers themselves, so a number must always reach its stream.
      for (int i = 0; i < signals.size(); i++) {
        if (wanted.get().equals(String.valueOf(i + 1))) {
          return signals.get(i);
        }
      }
      List<Found> named =
          signals.stream().filter(found -> found.header.name().equals(wanted.get())).toList();
      require(
          named.size() == 1,
          "--variable must name one of its streams, or give its number: " + listed + ".");
      return named.get(0);
    }
    Found best = Collections.max(signals, Comparator.comparingInt(found -> found.header.merit()));
    if (signals.size() > 1) {
      warnings.add(
          "of the streams %s, number %d is read. Pass --variable to choose."
              .formatted(listed, signals.indexOf(best) + 1));
    }
    return best;
  }

  /** Also counts the samples. */
  private Timeline follow() throws IOException {
    Steps head = firstSteps();
    var timeline = new Timeline(head);
    var stamps =
        new JunkStamps<Stamp>(
            head.median(),
            this::secondsAfter,
            (row, stamp, stepS) -> {
              stepsBack += stepS < -RESET_S ? 1 : 0;
              timeline.accept(row, stepS < -RESET_S ? head.median() : stepS);
            });
    try (var all = open()) {
      for (; all.next(); samples++) {
        if (Double.isFinite(all.timeS())) {
          stamps.accept(samples, new Stamp(all.timeS(), all.position()));
        }
      }
    }
    stamps.finish(warnings::add);
    if (stepsBack > 0) {
      warnings.add(
          "its clock goes back %d time(s); the pieces are read as one".formatted(stepsBack));
    }
    return timeline;
  }

  private Steps firstSteps() throws IOException {
    DoubleStream.Builder steps = DoubleStream.builder();
    try (var all = open()) {
      double previousS = Double.NaN;
      for (int taken = 0, rows = 1; taken < HEAD_SAMPLES && all.next(); rows++) {
        if (Double.isFinite(all.timeS())) {
          steps.add((all.timeS() - previousS) / rows);
          previousS = all.timeS();
          rows = 0;
          taken++;
        }
      }
    }
    return new Steps(steps.build().filter(Double::isFinite));
  }

  private double secondsAfter(Stamp stamp, Stamp before) {
    double stepS = stamp.timeS - before.timeS;
    return stepS
        + (Math.abs(stepS) > RESET_S ? reset(before.timeS, stamp.timeS, stamp.position) : 0);
  }

  /**
   * A sender that restarts has a new clock. The recorder's own offsets say by how much it moved.
   */
  private double reset(double beforeS, double afterS, long position) {
    Optional<Offset> before = nearest(beforeS, offset -> offset.position < position);
    Optional<Offset> after = nearest(afterS, offset -> offset.position > position);
    double movedS =
        before.isPresent() && after.isPresent() ? after.get().aheadS - before.get().aheadS : 0;
    return Math.abs(movedS) > RESET_S && Double.isFinite(movedS) ? movedS : 0;
  }

  private Optional<Offset> nearest(double timeS, Predicate<Offset> side) {
    return stream.offsets.stream()
        .filter(side)
        .min(Comparator.comparingDouble(offset -> Math.abs(offset.timeS - timeS)));
  }

  private StreamSamples open() throws IOException {
    return new StreamSamples(file, stream.id, stream.header);
  }

  private SampleCursor open(int number) throws IOException {
    StreamSamples all = open();
    return SampleCursor.closing(
        all,
        (into, count) -> {
          for (int i = 0; i < count; i++) {
            if (!all.next()) {
              throw new EOFException();
            }
            into[i] = all.value(number - 1);
          }
        });
  }
}
