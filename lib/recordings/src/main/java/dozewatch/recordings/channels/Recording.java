package dozewatch.recordings.channels;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A file of continuous signals. It holds nothing open; samples are read only through cursors. */
public interface Recording {
  List<Channel> channels();

  /** One channel's samples from its start, before its {@link Channel#gain()} and unit. */
  SampleCursor open(int channel) throws IOException;

  /** The mean of each channel's cursor. */
  default double[] means() throws IOException {
    var means = new Means(channels().size());
    for (int i = 0; i < channels().size(); i++) {
      int channel = i;
      try (SampleCursor cursor = open(channel)) {
        cursor.forEach(channels().get(channel).samples(), (at, value) -> means.add(channel, value));
      }
    }
    return means.values();
  }

  default List<Gap> gaps() {
    return List.of();
  }

  default Optional<Instant> start() {
    return Optional.empty();
  }

  /** What the reader assumed or left out, for the user to see. */
  default List<String> warnings() {
    return List.of();
  }

  /**
   * After {@code storedS} seconds of stored samples, the next one was taken at {@code resumesS}.
   */
  record Gap(double storedS, double resumesS) {}
}
