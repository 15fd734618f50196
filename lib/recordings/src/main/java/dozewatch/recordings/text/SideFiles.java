package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Knows the text files that lie beside recordings: stages, events and notes. */
public final class SideFiles {
  private static final long MAX_BYTES = 256 << 10;

  /** Three seconds at the lowest rate. */
  private static final int MIN_ROWS = 300;

  private static final Pattern EVENT_COLUMN =
      Pattern.compile("(?i)(onset|duration|(sleep.?)?stage|epoch).*");

  private SideFiles() {}

  /** In doubt it is none, so that a damaged recording is reported. */
  public static boolean isOne(Path path) throws IOException {
    if (Files.size(path) > MAX_BYTES) {
      return false;
    }
    TextFile file = TextFile.of(path);
    if (file.head(4096).lines().limit(20).anyMatch(SideFiles::namesBothRoles)) {
      return false;
    }
    try {
      TableLayout layout = TableLayout.sniff(file);
      if (Header.namesARole(layout.names()) && layout.sample().size() >= MIN_ROWS) {
        return false;
      }
      return layout.sample().size() < MIN_ROWS
          || layout.names().stream().anyMatch(EVENT_COLUMN.asMatchPredicate())
          || TableReader.read(file, OptionalDouble.empty()).channels().size() < 2;
    } catch (BadInputException e) {
      return e instanceof NoRecordingException;
    }
  }

  /** As a header does. A sentence that mentions them has more words. */
  private static boolean namesBothRoles(String line) {
    return Stream.of(Separator.values())
        .map(separator -> separator.split(line))
        .filter(cells -> Stream.of(ChannelRole.values()).allMatch(role -> role.isAmong(cells)))
        .anyMatch(
            cells ->
                cells.stream().allMatch(cell -> cell.split(" ", -1).length <= 3)
                    && (cells.size() <= 3 || !cells.equals(Separator.SPACES.split(line))));
  }
}
