package dozewatch.recordings;

import static dozewatch.detection.BadInputException.require;
import static dozewatch.recordings.channels.FileErrors.reading;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.detection.Session;
import dozewatch.detection.signal.CabInput;
import dozewatch.recordings.bids.Bids.Names;
import dozewatch.recordings.bids.ChannelDescriber;
import dozewatch.recordings.brainvision.BrainVisionReader;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.edf.EdfReader;
import dozewatch.recordings.mat.ArchiveOrigin;
import dozewatch.recordings.mat.MatReader;
import dozewatch.recordings.text.TableReader;
import dozewatch.recordings.text.TextFile;
import dozewatch.recordings.xdf.XdfReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The one way in to a file. Whatever goes wrong is a {@link BadInputException} that names it. */
public final class Recordings {
  private static final int COMPARED_SAMPLES = 2000;
  private static final double SHORTEST_S = 3;
  private static final double TEN_VOLTS_UV = 1e7;

  private Recordings() {}

  /** The format is chosen by content. A .fdt or .eeg file stands for the header beside it. */
  public static Recording open(Path file, ReadOptions options, Consumer<String> warnings) {
    Recording recording =
        reading(
            file.toString(),
            () -> ChannelDescriber.describe(read(header(file), options), header(file)));
    recording.warnings().forEach(warning -> warnings.accept(file + ": " + warning));
    return recording;
  }

  private static Recording read(Path file, ReadOptions options) throws IOException {
    return switch (format(file)) {
      case MAT5 -> {
        Recording stored =
            new MatReader(file, false).recording(options.variable(), options.rateHz());
        yield ArchiveOrigin.of(file).map(origin -> origin.restore(stored)).orElse(stored);
      }
      case MAT73 -> new MatReader(file, true).recording(options.variable(), options.rateHz());
      case EDF -> EdfReader.read(file);
      case BRAINVISION -> BrainVisionReader.read(file);
      case TEXT -> TableReader.read(TextFile.of(file), options.rateHz());
      case XDF -> XdfReader.read(file, options.variable(), options.rateHz());
      case FOREIGN -> foreign(file, options);
      case UNKNOWN ->
          throw new BadInputException(
              "it is in no format that dozewatch knows: not MAT, EEGLAB, EDF, BDF, BrainVision, XDF"
                  + " or text. Convert it to EDF, with its recorder's software or MNE-Python.");
      case MAT4 ->
          throw new BadInputException(
              "MAT v4 is not supported. In MATLAB or Octave, load it and save it with -v7.");
      case HDF5 ->
          throw new BadInputException(
              "plain HDF5 is not supported. Convert it to EDF, or save it as MAT with -v7.");
      case ARCHIVE ->
          throw new BadInputException(
              "it is an archive or a workbook. Unpack it, or save it as CSV; marks go after"
                  + " --marks.");
      case EMPTY -> throw new BadInputException("the file is empty.");
    };
  }

  /**
   * One matrix in Octave's text is a table with comments, and can be read as that when the rate is
   * given.
   */
  private static Recording foreign(Path file, ReadOptions options) throws IOException {
    ForeignFormat format = ForeignFormat.of(file).orElseThrow();
    Matcher shape =
        Pattern.compile("# rows: (\\d+)\\s+# columns: (?!1\\s)")
            .matcher(TextFile.of(file).head(512));
    if (format == ForeignFormat.OCTAVE_TEXT
        && options.rateHz().isPresent()
        && shape.find()
        && shape.group(1).length() > 2) {
      Recording table = TableReader.read(TextFile.of(file), options.rateHz());
      if (shape.group(1).equals(Long.toString(table.channels().get(0).samples()))) {
        return table;
      }
    }
    throw new BadInputException(format.advice);
  }

  private static FileFormat format(Path file) throws IOException {
    require(
        !Files.exists(file) || Files.isRegularFile(file),
        "it is a folder or a pipe. Pass one file.");
    return FileFormat.of(file);
  }

  private static Path header(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return !name.matches("(?s).*\\.(fdt|eeg|[av]mrk)") || !Files.exists(file)
        ? file
        : (name.endsWith(".fdt") ? Stream.of(".set") : Stream.of(".vhdr", ".ahdr"))
            .map(extension -> Companions.withExtension(file, extension))
            .filter(Files::exists)
            .findFirst()
            .orElse(file);
  }

  /** Of a file that {@code export-signal} wrote. Empty also if it cannot be read. */
  static Optional<Session> exportedSession(Path file) {
    try {
      return ArchiveOrigin.mayBe(file)
              && Files.isRegularFile(file)
              && FileFormat.of(file) == FileFormat.MAT5
          ? ArchiveOrigin.of(file).map(ArchiveOrigin::session)
          : Optional.empty();
    } catch (IOException | BadInputException e) {
      return Optional.empty();
    }
  }

  /** Opens a file and picks its VEOG and EEG. {@link SessionNames} says what it is called. */
  public static Drive drive(Path file, ReadOptions options, Consumer<String> warnings) {
    return drive(file, options, List.of(), warnings);
  }

  /** With those of the {@code wanted} channels that the file has. */
  public static Drive drive(
      Path file, ReadOptions options, List<String> wanted, Consumer<String> warnings) {
    Recording recording = open(file, options, warnings);
    Consumer<String> named = warning -> warnings.accept(file + ": " + warning);
    return reading(file.toString(), () -> driveOf(recording, file, options, wanted, named));
  }

  private static Drive driveOf(
      Recording recording,
      Path file,
      ReadOptions options,
      List<String> wanted,
      Consumer<String> named)
      throws IOException {
    Optional<Session> exported = exportedSession(file);
    var picker =
        new ChannelPicker(
            recording, exported.isPresent() ? options.orUsualNames() : options, named);
    // An unanswered question starts a doze, so the cab's channels are part of the signal.
    Stream<String> cabs = exported.stream().flatMap(unused -> CabInput.CHANNELS.stream());
    Signal veog = picker.pick(ChannelRole.VEOG);
    Signal eeg = picker.pick(ChannelRole.EEG);
    Map<String, Signal> others =
        picker.others(
            Stream.concat(wanted.stream(), cabs).distinct().toList(),
            Math.min(veog.seconds(), eeg.seconds()));
    double rateHz =
        others.values().stream()
            .mapToDouble(Signal::rateHz)
            .reduce(Math.max(veog.rateHz(), eeg.rateHz()), Math::max);
    others.replaceAll((name, signal) -> signal.at(rateHz));
    require(
        Session.supportsRate(rateHz),
        "a rate of %s Hz is outside the supported 100 to 4096 Hz. If the rate is wrong, pass --rate; otherwise resample the file."
            .formatted(ChannelPicker.plain(rateHz)));
    checkPair(veog, eeg, named);
    FileFormat format = format(header(file));
    if (!recording.gaps().isEmpty()) {
      boolean isStamped = format == FileFormat.XDF || format == FileFormat.TEXT;
      named.accept(describe(recording.gaps(), veog, isStamped));
    }
    // Released commands count from a file's own start in these two formats alone.
    boolean isDated = exported.isPresent() || format == FileFormat.EDF;
    Names names = SessionNames.own(file, exported);
    long startMs =
        recording
            .start()
            .filter(start -> isDated)
            .orElse(Files.getLastModifiedTime(file).toInstant())
            .toEpochMilli();
    var drive =
        new Drive(
            file.toString(),
            new Session(names.subject(), names.session(), startMs, rateHz, true),
            veog.at(rateHz),
            eeg.at(rateHz),
            others,
            recording.gaps(),
            recording.start());
    Limits.checkDuration(drive.durationS());
    return drive;
  }

  private static String describe(List<Recording.Gap> gaps, Signal stored, boolean isStamped) {
    Recording.Gap last = gaps.get(gaps.size() - 1);
    double lostS = last.resumesS() - last.storedS();
    String text =
        "%d gap(s) in the recording, %.2f s lost in all; times include them"
            .formatted(gaps.size(), lostS);
    // A sender that stamps whole chunks and overstates its rate seems to lose a little after each.
    return !isStamped || gaps.size() < stored.seconds() / 2
        ? text
        : text
            + ". If nothing was lost, pass --rate %.1f"
                .formatted(stored.samples() / (stored.seconds() + lostS));
  }

  /** The mistakes that would otherwise pass for a drive with no dozes, or invent some. */
  private static void checkPair(Signal veog, Signal eeg, Consumer<String> warnings)
      throws IOException {
    if (Math.abs(veog.seconds() - eeg.seconds()) > 1) {
      throw new BadInputException(
          veog.rateHz() == eeg.rateHz()
              ? "%s has %d samples and %s has %d, so they cannot share a rate. Save them at one rate and length."
                  .formatted(veog.label(), veog.samples(), eeg.label(), eeg.samples())
              : "%s lasts %.1f s and %s %.1f s, so they do not cover the same time. Save them with their true rates, at one length."
                  .formatted(veog.label(), veog.seconds(), eeg.label(), eeg.seconds()));
    }
    double[] head = veog.head(COMPARED_SAMPLES);
    if (Arrays.stream(head).distinct().count() > 2
        && Arrays.equals(head, eeg.head(COMPARED_SAMPLES))) {
      throw new BadInputException(
          "the VEOG and the EEG are the same signal. Pass --veog and --eeg with two channels.");
    }
    for (Signal signal : List.of(veog, eeg)) {
      double[] first = signal.head(COMPARED_SAMPLES);
      if (2 * Arrays.stream(first).filter(uv -> Math.abs(uv) > TEN_VOLTS_UV).count()
          > first.length) {
        warnings.accept(
            signal.label()
                + " is beyond ten volts, so it counts as missing. Its unit must be wrong: pass"
                + " --unit or --veog-unit.");
      }
    }
    if (veog.seconds() < SHORTEST_S) {
      warnings.accept(
          "it lasts only %.1f s, too short for a doze to show".formatted(veog.seconds()));
      return;
    }
    var pair = new PairGuess(veog, eeg);
    pair.warnings().forEach(warnings);
    if (pair.isSecondSurelyVeog()) {
      warnings.accept(
          "%s looks more like a VEOG than %s does. If they are swapped, pass --veog and --eeg."
              .formatted(eeg.label(), veog.label()));
    }
  }

  /** A matrix with one window per row. */
  public static float[][] windows(Path file, ReadOptions options) {
    return reading(
        file.toString(),
        () -> {
          FileFormat format = format(file);
          if (format == FileFormat.MAT5 || format == FileFormat.MAT73) {
            return new MatReader(file, format == FileFormat.MAT73).rows(options.variable());
          }
          throw new BadInputException("windows must be a matrix in a MAT file, v5 or later.");
        });
  }
}
