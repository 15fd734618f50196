package dozewatch.recordings.channels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/**
 * Channels of one length in one array.
 *
 * @param interleaved whether the array goes sample by sample, as opposed to channel by channel
 */
public record MatrixRecording(
    List<Channel> channels,
    NumberArray numbers,
    boolean interleaved,
    List<Gap> gaps,
    List<String> warnings)
    implements Recording {

  /** With no names when {@code names} does not have one for each. */
  public static List<Channel> channels(
      long count,
      List<String> names,
      OptionalDouble rateHz,
      long samples,
      IntFunction<String> units) {
    Limits.check(count, samples);
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String name = names.size() == count ? names.get(i).strip() : "";
      channels.add(new Channel(i + 1, name, rateHz, samples, units.apply(i), 1));
    }
    return channels;
  }

  @Override
  public SampleCursor open(int channel) throws IOException {
    long samples = channels.get(channel).samples();
    return interleaved
        ? numbers.open(channel, channels.size(), samples)
        : numbers.open(channel * samples, 1, samples);
  }

  /** In one pass, since a compressed array can only be read from its start. */
  @Override
  public double[] means() throws IOException {
    int width = channels.size();
    long samples = channels.get(0).samples();
    var means = new Means(width);
    try (SampleCursor all = numbers.open(0, 1, width * samples)) {
      all.forEach(
          width * samples,
          (index, value) ->
              means.add((int) (interleaved ? index % width : index / samples), value));
    }
    return means.values();
  }
}
