package dozewatch.recordings;

import dozewatch.recordings.channels.FileBytes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Formats that dozewatch knows by their first bytes and does not read. */
@SuppressWarnings("ImmutableEnumChecker") // Pattern is immutable.
enum ForeignFormat {
  NEUROSCAN("Version [34]\\.\\d\\x00", "a Neuroscan file", "read_raw_cnt"),
  ANT("(RIFF....|RF64.{8})CNT ", "an ANT Neuro CNT file", "read_raw_ant"),
  FIF("\\x00{3}\\x64\\x00{3}\\x1F", "a FIF file", "read_raw_fif"),
  GDF("GDF ?[0-3]\\.", "a GDF file", "read_raw_gdf"),
  NIHON_KOHDEN("(EEG-[12][12]00|QI-403A|DAE-2100)", "a Nihon Kohden file", "read_raw_nihon"),
  OCTAVE_TEXT(
      "(# Created by Octave|# name: .*\\n# type: )",
      "it is in Octave's text format. In Octave, load it and save it with -v7."),
  OCTAVE_BINARY(
      "Octave-1-[LB]", "it is in Octave's binary format. In Octave, load it and save it with -v7."),
  NUMPY("\\x93NUMPY", "it is a NumPy array. Save it with scipy.io.savemat, or as CSV."),
  PARQUET("PAR1", "it is a Parquet table. Save it as CSV.");

  final String advice;
  private final Pattern start;

  ForeignFormat(String start, String what, String mneReader) {
    this(
        start,
        "it is %s, which dozewatch does not read. Convert it to EDF, for example with MNE-Python: mne.io.%s(FILE).export(\"drive.edf\")."
            .formatted(what, mneReader));
  }

  ForeignFormat(String start, String advice) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
    this.advice = advice;
  }

  static Optional<ForeignFormat> of(Path file) throws IOException {
    String head = FileBytes.head(file, 256);
    return Stream.of(values()).filter(format -> format.start.matcher(head).lookingAt()).findFirst();
  }
}
