package dozewatch.recordings.brainvision;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.NumberArray;
import dozewatch.recordings.channels.NumberType;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.SampleMatrix;
import dozewatch.recordings.text.TextFile;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A .vhdr or .ahdr header with its binary data file. Pauses in its marker file become gaps. */
public final class BrainVisionReader {
  private static final int MAX_CHARS = 8 << 20;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMddHHmmssSSSSSS");

  private static final Pattern BINARY_KEY =
      Pattern.compile(
          "(?i)(BinaryFormat|UseBigEndianOrder|DataOffset|TrailerSize|ChannelOffset|SegmentHeaderSize)\\s*=");

  private final Path file;
  private final Map<String, String> entries;
  private final List<String> warnings = new ArrayList<>();

  /** The time of the first sample, once the markers are read. */
  private @Nullable LocalDateTime first;

  private BrainVisionReader(Path file) throws IOException {
    this.file = file;
    entries = entries(file);
  }

  public static Recording read(Path header) throws IOException {
    return new BrainVisionReader(header).recording();
  }

  private Recording recording() throws IOException {
    expect("DataFormat", "BINARY", "Export it as binary.");
    require(
        !entry("DataFormat").isEmpty() || !entry("BinaryFormat").isEmpty(),
        "its header has neither DataFormat nor BinaryFormat. Export it as binary.");
    expect("Averaged", "NO", "Export the continuous recording.");
    expect("Layers", "1", "Export the signals themselves.");
    expect("ChannelOffset", "0", "Export it again, multiplexed.");
    expect("SegmentHeaderSize", "0", "Export the continuous recording.");
    expect("DataType", "TIMEDOMAIN", "Export the signals themselves.");
    expect("SegmentationType", "NOTSEGMENTED", "It is epoched; export the continuous recording.");
    NumberType type =
        switch (keyword("BinaryFormat", "INT_16")) {
          case "INT_16" -> NumberType.INT16;
          case "UINT_16" -> NumberType.UINT16;
          case "INT_32" -> NumberType.INT32;
          case "IEEE_FLOAT_32" -> NumberType.FLOAT32;
          default -> throw unsupported("BinaryFormat", "Export it as IEEE_FLOAT_32.");
        };
    boolean interleaved =
        switch (keyword("DataOrientation", "MULTIPLEXED")) {
          case "MULTIPLEXED" -> true;
          case "VECTORIZED" -> false;
          default -> throw unsupported("DataOrientation", "Export it multiplexed.");
        };
    long count = (long) number("NumberOfChannels", entry("NumberOfChannels"));
    Limits.check(count, 0);
    require(
        entry("Ch" + (count + 1)).isEmpty(),
        "its header describes more channels than NumberOfChannels="
            + count
            + ". Mend one or the other.");
    // A V-Amp's protected files have one more in each frame.
    long stored = count + (file.toString().toLowerCase(Locale.ROOT).endsWith(".ahdr") ? 1 : 0);
    double rateHz = 1e6 / number("SamplingInterval", entry("SamplingInterval"));
    Path data = Companions.require(file, entry("DataFile"), warnings::add);
    long offset = bytes("DataOffset");
    long bytes = Files.size(data) - offset - bytes("TrailerSize");
    require(
        bytes >= 0, "its data file is shorter than its DataOffset and TrailerSize. Copy it again.");
    long samples = samples(bytes, stored * type.bytes(), interleaved);
    Limits.check(count, samples);
    List<Channel> channels = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      channels.add(channel(number, rateHz, samples));
    }
    ByteOrder order =
        keyword("UseBigEndianOrder", "NO").equals("YES")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    var matrix =
        new SampleMatrix(
            NumberArray.inFile(data, offset, type, order), (int) stored, samples, interleaved);
    List<Gap> gaps = gaps(rateHz);
    // Its stamps have no zone, so they are taken as UTC.
    Optional<Instant> start = Optional.ofNullable(first).map(it -> it.toInstant(ZoneOffset.UTC));
    return new Recording(channels, matrix, gaps, start, warnings);
  }

  private long bytes(String key) {
    return keyword(key, "0").equals("0") ? 0 : (long) Math.min(1e15, number(key, entry(key)));
  }

  private long samples(long bytes, long frameBytes, boolean interleaved) {
    long samples = bytes / frameBytes;
    String stated = entry("DataPoints");
    boolean differs =
        !stated.isEmpty() && !stated.equals("0") && !stated.equals(Long.toString(samples));
    if (differs || bytes % frameBytes != 0) {
      // Channel by channel, a wrong length would shift every channel but the first.
      require(interleaved, "its data file is truncated. Copy it again.");
      warnings.add(
          "its data file may be truncated: it holds %d whole samples%s"
              .formatted(samples, differs ? ", not the stated " + stated : " and part of another"));
    }
    return samples;
  }

  /** Name, reference, resolution and unit. */
  private Channel channel(int number, double rateHz, long samples) {
    String key = "Ch" + number;
    require(!entry(key).isEmpty(), "its header is truncated: it does not describe " + key + ".");
    String[] parts = Arrays.copyOf((entry(key) + ",,,").split(",", -1), 4);
    double resolution = parts[2].isBlank() ? 1 : number(key + "'s resolution", parts[2].strip());
    return new Channel(
        number,
        parts[0].replace("\\1", ","),
        OptionalDouble.of(rateHz),
        samples,
        parts[3].strip(),
        resolution);
  }

  private List<Gap> gaps(double rateHz) throws IOException {
    Optional<Path> markers = Companions.find(file, entry("MarkerFile"), warning -> {});
    List<Gap> gaps = new ArrayList<>();
    double skippedS = 0;
    for (String marker : markers.isEmpty() ? List.<String>of() : entries(markers.get()).values()) {
      String[] parts = (marker + ",,,,,").split(",", -1);
      if (!parts[0].equals("New Segment") || !parts[2].matches("\\d{1,15}")) {
        continue;
      }
      double storedS = Math.max(0, Long.parseLong(parts[2]) - 1) / rateHz;
      Optional<LocalDateTime> time = stamp(parts[5]);
      if (storedS == 0) {
        first = time.orElse(null);
        continue;
      }
      double resumesS =
          first == null || time.isEmpty()
              ? 0
              : Duration.between(first, time.get()).toMillis() / 1e3;
      if (resumesS > storedS + skippedS) {
        gaps.add(new Gap(storedS, resumesS));
        skippedS = resumesS - storedS;
      } else {
        warnings.add(
            "a new segment starts at %.1f s, after a pause of unknown length".formatted(storedS));
      }
    }
    return gaps;
  }

  private static Optional<LocalDateTime> stamp(String text) {
    try {
      return Optional.of(LocalDateTime.parse(text.strip(), STAMP));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** By lower-case key. The sections that repeat keys, such as the coordinates, are left out. */
  private static Map<String, String> entries(Path file) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    boolean wanted = false;
    boolean isBinary = false;
    for (String line : TextFile.of(file).head(MAX_CHARS).lines().map(String::strip).toList()) {
      int equals = line.indexOf('=');
      if (line.startsWith("[")) {
        isBinary = line.equalsIgnoreCase("[Binary Infos]");
        wanted = line.matches("(?i)\\[(common|binary|channel|marker) infos]");
      } else if (wanted && equals > 0 && !line.startsWith(";")) {
        // Every key of this section moves the data.
        if (isBinary
            && !BINARY_KEY.matcher(line).lookingAt()
            && !line.matches("(?i).*=\\s*(0|no)?")) {
          throw new BadInputException(line + " is not supported. Export it again without.");
        }
        entries.put(
            line.substring(0, equals).strip().toLowerCase(Locale.ROOT),
            line.substring(equals + 1).strip());
      }
    }
    return entries;
  }

  private String entry(String key) {
    return entries.getOrDefault(key.toLowerCase(Locale.ROOT), "");
  }

  private String keyword(String key, String otherwise) {
    return entry(key).isEmpty() ? otherwise : entry(key).toUpperCase(Locale.ROOT);
  }

  private void expect(String key, String value, String fix) {
    if (!keyword(key, value).equals(value)) {
      throw unsupported(key, fix);
    }
  }

  private BadInputException unsupported(String key, String fix) {
    return new BadInputException("%s=%s is not supported. %s".formatted(key, entry(key), fix));
  }

  private static double number(String what, String text) {
    double number =
        text.matches("\\+?\\d*[.,]?\\d+\\.?([eE][-+]?\\d{1,2})?") && !text.matches(".*[.,].*\\..*")
            ? Double.parseDouble(text.replace(',', '.'))
            : 0;
    if (!(number > 0 && Double.isFinite(number))) {
      throw new BadInputException("its header is corrupt: %s is \"%s\".".formatted(what, text));
    }
    return number;
  }
}
