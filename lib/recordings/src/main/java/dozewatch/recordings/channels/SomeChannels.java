package dozewatch.recordings.channels;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A recording's channels from {@code from} up to {@code to}. They keep their numbers. */
public record SomeChannels(Recording whole, int from, int to) implements Recording {
  @Override
  public List<Channel> channels() {
    return whole.channels().subList(from, to);
  }

  @Override
  public SampleCursor open(int channel) throws IOException {
    return whole.open(from + channel);
  }

  @Override
  public double[] means() throws IOException {
    return Arrays.copyOfRange(whole.means(), from, to);
  }

  @Override
  public List<Gap> gaps() {
    return whole.gaps();
  }

  @Override
  public List<String> warnings() {
    return whole.warnings();
  }
}
