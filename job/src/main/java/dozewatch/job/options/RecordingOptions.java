package dozewatch.job.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.job.history.source.FileParts;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Units;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads a recording. */
public final class RecordingOptions implements FileParts.ReadFlags {
  private static final long serialVersionUID = 1L;

  @Option(
      names = "--veog",
      paramLabel = "CHANNEL",
      description = "The vertical EOG: a name, a 1-based number, or A-B for a bipolar pair.")
  @Nullable String veog;

  @Option(names = "--eeg", paramLabel = "CHANNEL", description = "The occipital EEG, likewise.")
  @Nullable String eeg;

  @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate.")
  @Nullable Double rateHz;

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "What one stored unit is: V, mV, uV, nV, or a multiple such as 100uV.")
  @Nullable String unit;

  @Option(names = "--veog-unit", paramLabel = "UNIT", description = "The VEOG's, if it differs.")
  @Nullable String veogUnit;

  @Option(names = "--invert-veog", description = "For a VEOG in which closing is negative.")
  boolean invertVeog;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The variable in a MAT file, or the stream in an XDF file.")
  @Nullable String variable;

  @Override
  public ReadOptions options() {
    require(
        rateHz == null || (rateHz > 0 && Double.isFinite(rateHz)),
        "--rate must be a positive number of Hz.");
    return new ReadOptions(
        Optional.ofNullable(veog),
        Optional.ofNullable(eeg),
        rateHz == null ? OptionalDouble.empty() : OptionalDouble.of(rateHz),
        unit == null ? OptionalDouble.empty() : microvolts("--unit", unit),
        veogUnit == null ? OptionalDouble.empty() : microvolts("--veog-unit", veogUnit),
        invertVeog,
        Optional.ofNullable(variable));
  }

  private static OptionalDouble microvolts(String flag, String unit) {
    OptionalDouble microvolts = Units.microvolts(unit);
    require(
        microvolts.isPresent(),
        flag + " takes V, mV, uV, nV or a multiple such as 100uV, not \"" + unit + "\".");
    return microvolts;
  }
}
