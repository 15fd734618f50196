package dozewatch.recordings.channels;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A file of continuous signals. It holds nothing open; samples are read only through cursors.
 *
 * @param warnings what the reader assumed or left out, for the user to see
 */
public record Recording(
    List<Channel> channels,
    Samples samples,
    List<Gap> gaps,
    Optional<Instant> start,
    List<String> warnings) {
  /**
   * After {@code storedS} seconds of stored samples, the next one was taken at {@code resumesS}.
   */
  public record Gap(double storedS, double resumesS) {}

  /** Of a file that tells of no gaps and no start. */
  public Recording(List<Channel> channels, Samples samples, List<String> warnings) {
    this(channels, samples, List.of(), Optional.empty(), warnings);
  }

  /** By the channel's place in {@link #channels()}. */
  public SampleCursor open(int channel) throws IOException {
    return samples.open(channels.get(channel).number());
  }

  public double[] means() throws IOException {
    return samples.means(channels);
  }
}
