package dozewatch.recordings.channels;

import java.io.IOException;
import java.util.List;

/** Where a recording's values lie, before each channel's {@link Channel#gain()} and unit. */
public interface Samples {
  /** Those of the channel with this {@link Channel#number()}, from its start. */
  SampleCursor open(int number) throws IOException;

  /** For all the recording's channels. A format may know a faster way than one by one. */
  default double[] means(List<Channel> channels) throws IOException {
    var means = new Means(channels.size());
    for (int i = 0; i < channels.size(); i++) {
      int channel = i;
      try (SampleCursor cursor = open(channels.get(channel).number())) {
        cursor.forEach(channels.get(channel).samples(), (at, value) -> means.add(channel, value));
      }
    }
    return means.values();
  }
}
