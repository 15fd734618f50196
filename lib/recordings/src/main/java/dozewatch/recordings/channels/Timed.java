package dozewatch.recordings.channels;

import dozewatch.recordings.channels.Recording.Gap;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A recording, with what a file says of its times apart from its samples. */
public record Timed(Recording whole, Optional<Instant> start, List<Gap> gaps, List<String> warnings)
    implements Recording {
  public static Recording from(Optional<Instant> start, Recording whole) {
    return new Timed(whole, start, whole.gaps(), whole.warnings());
  }

  @Override
  public List<Channel> channels() {
    return whole.channels();
  }

  @Override
  public SampleCursor open(int channel) throws IOException {
    return whole.open(channel);
  }

  @Override
  public double[] means() throws IOException {
    return whole.means();
  }
}
