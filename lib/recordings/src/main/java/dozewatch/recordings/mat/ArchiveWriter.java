package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;

import com.jmatio.io.MatFileWriter;
import com.jmatio.types.MLArray;
import com.jmatio.types.MLChar;
import com.jmatio.types.MLDouble;
import com.jmatio.types.MLStructure;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.recordings.mat.ArchiveOrigin.Resumption;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Writes a session as one EEGLAB file. Unlike EDF and BDF, that keeps each float32 as it is, at any
 * rate. Gaps are closed up and marked by EEGLAB's {@code boundary} events.
 */
public final class ArchiveWriter {
  private static final int INT8 = 1;
  private static final int INT32 = 5;
  private static final int UINT32 = 6;
  private static final int SINGLE = 7;
  private static final int MATRIX = 14;
  private static final int HEAD_BYTES = 48;

  /** In session seconds. */
  public record Annotation(String label, double fromS, double toS) {}

  /** In order, with nothing twice. */
  public interface Chunks {
    Optional<Chunk> next() throws IOException;
  }

  /** Latencies count stored samples from 1, as EEGLAB's do. */
  private record Event(String type, double latency, double duration) {}

  private ArchiveWriter() {}

  public static void write(
      Path file,
      ArchiveOrigin origin,
      List<String> channels,
      List<Annotation> annotations,
      Chunks chunks)
      throws IOException {
    long bytes = origin.samples() * channels.size() * Float.BYTES;
    require(
        bytes <= Integer.MAX_VALUE - 2 * HEAD_BYTES,
        "it is over the 2 GB that such a file holds. Export shorter ranges with --trim.");
    // JMatIO holds a variable in memory, so it writes all but the samples.
    new MatFileWriter(file.toFile(), fields(origin, channels, annotations));
    try (var out =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND)))) {
      int padding = (int) (bytes % 8);
      // Big-endian, as JMatIO writes: the flags of a single array, its shape, name and bytes.
      writeInts(out, MATRIX, HEAD_BYTES + (int) bytes + padding);
      writeInts(out, UINT32, 8, MLArray.mxSINGLE_CLASS, 0);
      writeInts(out, INT32, 8, channels.size(), (int) origin.samples());
      writeInts(out, 4 << 16 | INT8);
      out.writeBytes("data");
      writeInts(out, SINGLE, (int) bytes);
      for (Optional<Chunk> chunk = chunks.next(); chunk.isPresent(); chunk = chunks.next()) {
        out.write(interleaved(chunk.get(), channels));
      }
      out.write(new byte[padding]);
    }
  }

  private static void writeInts(DataOutputStream out, int... words) throws IOException {
    for (int word : words) {
      out.writeInt(word);
    }
  }

  private static byte[] interleaved(Chunk chunk, List<String> channels) {
    ByteBuffer bytes = ByteBuffer.allocate(chunk.length() * channels.size() * Float.BYTES);
    for (int channel = 0; channel < channels.size(); channel++) {
      Optional<float[]> samples = chunk.channel(channels.get(channel));
      for (int i = 0; i < chunk.length(); i++) {
        bytes.putFloat(
            (i * channels.size() + channel) * Float.BYTES,
            samples.isPresent() ? samples.get()[i] : Float.NaN);
      }
    }
    return bytes.array();
  }

  private static List<MLArray> fields(
      ArchiveOrigin origin, List<String> channels, List<Annotation> annotations) {
    Session session = origin.session();
    var locations = new MLStructure("chanlocs", new int[] {1, channels.size()});
    for (int i = 0; i < channels.size(); i++) {
      locations.setField("labels", text("", channels.get(i)), i);
    }
    return List.of(
        origin.variable(),
        text("setname", session.name()),
        text("subject", session.subject()),
        text(
            "comments",
            "The first sample is of " + session.utc(origin.firstSample() / session.rateHz())),
        number("nbchan", channels.size()),
        number("pnts", (double) origin.samples()),
        number("trials", 1),
        number("srate", session.rateHz()),
        number("xmin", 0),
        number("xmax", (origin.samples() - 1) / session.rateHz()),
        text("ref", "common"),
        locations,
        events(origin, annotations),
        nothing("icawinv"),
        nothing("icasphere"),
        nothing("icaweights"));
  }

  private static MLArray events(ArchiveOrigin origin, List<Annotation> annotations) {
    List<Event> events = new ArrayList<>();
    long skipped = 0;
    for (Resumption resumption : origin.resumptions()) {
      long lost = resumption.sample() - resumption.stored() - skipped;
      skipped += lost;
      if (resumption.stored() > 0) {
        events.add(new Event("boundary", resumption.stored() + 0.5, (double) lost));
      }
    }
    for (Annotation annotation : annotations) {
      long from = stored(origin, annotation.fromS);
      long to = stored(origin, annotation.toS);
      if (to > from) {
        events.add(new Event(annotation.label, from + 1.0, (double) (to - from)));
      }
    }
    if (events.isEmpty()) {
      return nothing("event");
    }
    events.sort(Comparator.comparingDouble(Event::latency));
    var struct = new MLStructure("event", new int[] {1, events.size()});
    for (int i = 0; i < events.size(); i++) {
      struct.setField("type", text("", events.get(i).type), i);
      struct.setField("latency", number("", events.get(i).latency), i);
      struct.setField("duration", number("", events.get(i).duration), i);
    }
    return struct;
  }

  /** How many stored samples lie before a moment of the session. */
  private static long stored(ArchiveOrigin origin, double seconds) {
    long sample = Math.round(seconds * origin.session().rateHz());
    long stored = sample;
    for (Resumption resumption : origin.resumptions()) {
      if (sample < resumption.sample()) {
        return Math.min(stored, resumption.stored());
      }
      stored = resumption.stored() + sample - resumption.sample();
    }
    return Math.min(stored, origin.samples());
  }

  /** JMatIO writes other characters wrongly. The names are also in the origin, exactly. */
  private static MLChar text(String name, String value) {
    return new MLChar(name, value.replaceAll("[^ -~]", "?"));
  }

  private static MLDouble number(String name, double value) {
    return new MLDouble(name, new double[] {value}, 1);
  }

  private static MLDouble nothing(String name) {
    return new MLDouble(name, new int[] {0, 0});
  }
}
