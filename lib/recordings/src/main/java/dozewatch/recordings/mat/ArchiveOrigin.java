package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;

import com.jmatio.types.MLArray;
import com.jmatio.types.MLDouble;
import com.jmatio.types.MLStructure;
import dozewatch.detection.BadInputException;
import dozewatch.detection.Session;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Recording.Gap;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What an exported session's file holds beyond EEGLAB's own fields, in {@code etc.dozewatch}.
 *
 * @param samples how many are stored
 */
public record ArchiveOrigin(Session session, long samples, List<Resumption> resumptions) {
  private static final int FORMAT = 1;
  private static final String VARIABLE = "etc";
  private static final String FIELD = "dozewatch";

  /** After {@code stored} samples, the next has the index {@code sample} in its session. */
  public record Resumption(long stored, long sample) {}

  public long firstSample() {
    return resumptions.isEmpty() || resumptions.get(0).stored > 0 ? 0 : resumptions.get(0).sample;
  }

  public long endSample() {
    if (resumptions.isEmpty()) {
      return samples;
    }
    Resumption last = resumptions.get(resumptions.size() - 1);
    return last.sample + samples - last.stored;
  }

  /** Whether it has at least the other's stretch, and as many samples. */
  public boolean covers(ArchiveOrigin other) {
    return firstSample() <= other.firstSample()
        && endSample() >= other.endSample()
        && samples >= other.samples;
  }

  /** Asked of every file of a folder before any is opened, so it goes by the name. */
  public static boolean mayBe(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".set");
  }

  /**
   * Empty for any other file. It is the first variable, which it no longer is once EEGLAB has saved
   * the file, and perhaps cut it.
   */
  public static Optional<ArchiveOrigin> of(Path file) {
    if (!mayBe(file)) {
      return Optional.empty();
    }
    try {
      MatValue own = Mat5File.firstVariable(file).field(VARIABLE).field(FIELD);
      return numbers(own, "format").length == 1 ? Optional.of(read(own)) : Optional.empty();
    } catch (IOException e) {
      // Opening it as a recording says what is wrong.
      return Optional.empty();
    }
  }

  private static ArchiveOrigin read(MatValue own) throws IOException {
    if (number(own, "format") > FORMAT) {
      throw new BadInputException("it was exported by a later dozewatch. Upgrade to read it.");
    }
    double[] pairs = numbers(own, "resumptions");
    List<Resumption> resumptions = new ArrayList<>();
    for (int i = 0; i + 1 < pairs.length; i += 2) {
      resumptions.add(new Resumption((long) pairs[i], (long) pairs[i + 1]));
    }
    return new ArchiveOrigin(
        new Session(
            MatValue.characters(numbers(own, "subject")),
            MatValue.characters(numbers(own, "session")),
            (long) number(own, "start_ms"),
            number(own, "rate_hz"),
            true),
        (long) number(own, "samples"),
        resumptions);
  }

  /** The file's recording on its session's own times. */
  public Recording restore(Recording stored) {
    if (stored.channels().get(0).samples() != samples
        || stored.channels().get(0).rateHz().orElse(0) != session.rateHz()) {
      throw new BadInputException(
          "its signal was changed after the export, so its gaps are unknown. Remove its etc"
              + " field.");
    }
    double rateHz = session.rateHz();
    return new Recording(
        stored.channels(),
        stored.samples(),
        resumptions.stream().map(it -> new Gap(it.stored / rateHz, it.sample / rateHz)).toList(),
        Optional.of(Instant.ofEpochMilli(session.startMs())),
        List.of());
  }

  MLArray variable() {
    var own = new MLStructure(FIELD, new int[] {1, 1});
    own.setField("format", row(FORMAT));
    // As numbers, since readers of MAT files differ over text beyond ASCII, and trim it.
    own.setField("subject", row(session.subject().chars().asDoubleStream().toArray()));
    own.setField("session", row(session.name().chars().asDoubleStream().toArray()));
    own.setField("start_ms", row((double) session.startMs()));
    own.setField("rate_hz", row(session.rateHz()));
    own.setField("samples", row((double) samples));
    double[] pairs = new double[2 * resumptions.size()];
    for (int i = 0; i < resumptions.size(); i++) {
      pairs[2 * i] = resumptions.get(i).stored;
      pairs[2 * i + 1] = resumptions.get(i).sample;
    }
    own.setField("resumptions", new MLDouble("", pairs, 2));
    var etc = new MLStructure(VARIABLE, new int[] {1, 1});
    etc.setField(FIELD, own);
    return etc;
  }

  private static MLDouble row(double... values) {
    return new MLDouble("", values, 1);
  }

  private static double[] numbers(MatValue struct, String name) throws IOException {
    return struct.field(name) instanceof MatValue.Matrix matrix && matrix.size() < 1 << 24
        ? matrix.source().head((int) matrix.size())
        : new double[0];
  }

  private static double number(MatValue struct, String name) throws IOException {
    double[] numbers = numbers(struct, name);
    require(numbers.length == 1, "it is corrupt: etc.dozewatch has no " + name + ".");
    return numbers[0];
  }
}
