package dozewatch.recordings;

import static dozewatch.detection.BadInputException.require;

import com.jmatio.io.MatFileWriter;
import com.jmatio.types.MLArray;
import com.jmatio.types.MLDouble;
import com.jmatio.types.MLSingle;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.channels.Companions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Writes the plainest form of a drive: NAME.mat with VEOG, O2 and fs, and NAME.marks.csv. */
public final class PlainFiles {
  private static final long MAX_SAMPLES = 200_000_000;

  private PlainFiles() {}

  public static Path marksBeside(Path recording) {
    return Companions.withExtension(recording, ".marks.csv");
  }

  /** Never overwrites. */
  public static void write(Path file, Drive drive, List<Mark> marks) {
    require(file.toString().endsWith(".mat"), file + ": the name must end in .mat.");
    for (Path path : List.of(file, marksBeside(file))) {
      require(!Files.exists(path), path + " already exists. Remove it, or choose another name.");
    }
    require(
        drive.gaps().isEmpty() && drive.storedSamples() <= MAX_SAMPLES,
        drive.origin() + " has gaps or is too long for one MAT file. Split it first.");
    MLSingle veog = vector(ChannelRole.VEOG, drive);
    MLSingle eeg = vector(ChannelRole.EEG, drive);
    drive.forEachChunk(
        10,
        chunk -> {
          for (int i = 0; i < chunk.length(); i++) {
            veog.setReal(chunk.veog()[i], (int) chunk.firstSample() + i);
            eeg.setReal(chunk.eeg()[i], (int) chunk.firstSample() + i);
          }
        });
    var rate = new MLDouble("fs", new double[] {drive.session().rateHz()}, 1);
    try {
      Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
      new MatFileWriter(file.toFile(), List.of(veog, eeg, rate));
      Files.write(marksBeside(file), lines(marks));
    } catch (IOException e) {
      throw new BadInputException(file + " cannot be written (" + e.getMessage() + ").", e);
    }
  }

  private static MLSingle vector(ChannelRole role, Drive drive) {
    int[] shape = {1, (int) drive.storedSamples()};
    return new MLSingle(role.label(), shape, MLArray.mxSINGLE_CLASS, 0);
  }

  private static List<String> lines(List<Mark> marks) {
    List<String> lines = new ArrayList<>(List.of("sa,ea,sd,ed,Doze Type"));
    for (Mark mark : marks) {
      lines.add(
          String.join(
              ",",
              cell(mark.sa()),
              cell(mark.ea()),
              cell(OptionalDouble.of(mark.sd())),
              cell(mark.ed()),
              mark.type().map(DozeType::label).orElse("")));
    }
    return lines;
  }

  private static String cell(OptionalDouble seconds) {
    return seconds.isEmpty() ? "" : Double.toString(Math.round(seconds.getAsDouble() * 1e3) / 1e3);
  }
}
