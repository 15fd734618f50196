package dozewatch.recordings.channels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/**
 * {@code width} channels of one length in one array.
 *
 * @param interleaved whether the array goes sample by sample, as opposed to channel by channel
 */
public record SampleMatrix(NumberArray numbers, int width, long length, boolean interleaved)
    implements Samples {

  /** With no names when {@code names} does not have one for each. */
  public List<Channel> channels(
      List<String> names, OptionalDouble rateHz, IntFunction<String> units) {
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      String name = names.size() == width ? names.get(i).strip() : "";
      channels.add(new Channel(i + 1, name, rateHz, length, units.apply(i), 1));
    }
    return channels;
  }

  @Override
  public SampleCursor open(int number) throws IOException {
    return interleaved
        ? numbers.open(number - 1, width, length)
        : numbers.open((number - 1) * length, 1, length);
  }

  /** In one pass, since a compressed array can only be read from its start. */
  @Override
  public double[] means(List<Channel> channels) throws IOException {
    var means = new Means(width);
    try (SampleCursor all = numbers.open(0, 1, width * length)) {
      all.forEach(
          width * length,
          (index, value) -> means.add((int) (interleaved ? index % width : index / length), value));
    }
    double[] values = means.values();
    return channels.stream().mapToDouble(channel -> values[channel.number() - 1]).toArray();
  }
}
