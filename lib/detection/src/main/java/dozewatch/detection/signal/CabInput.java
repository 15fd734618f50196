package dozewatch.detection.signal;

import dozewatch.detection.Chunk;
import java.util.List;

/**
 * What the cab's own two channels held during one hop. Each is 1 for yes and 0 for no.
 *
 * @param bits two for each channel: that it had a sample, and that one said yes
 */
public record CabInput(int bits) {
  /** Whether the driver's key is down. Only a session with this channel is asked questions. */
  public static final String ANSWER = "ANSWER";

  /** Whether the chime starts. With it, the job asks what the driver heard, whatever it knows. */
  public static final String CHIME = "CHIME";

  public static final List<String> CHANNELS = List.of(ANSWER, CHIME);
  public static final CabInput NONE = new CabInput(0);

  public static CabInput key(boolean isDown) {
    return new CabInput(bitsOf(0, isDown ? 1 : 0));
  }

  /** The hop during which a chunk's sample was taken. */
  public static long hopOf(Chunk chunk, int index) {
    long sample = chunk.firstSample() + index;
    return (long) (sample * Strip.HOPS_PER_SECOND / chunk.session().rateHz()) + 1;
  }

  static int bitsOf(int channel, float sample) {
    return (Float.isNaN(sample) ? 0 : sample >= 0.5f ? 3 : 1) << (2 * channel);
  }

  public boolean hasKey() {
    return (bits & 1) != 0;
  }

  public boolean isKeyDown() {
    return (bits & 2) != 0;
  }

  public boolean tellsOfChimes() {
    return (bits & 4) != 0;
  }

  public boolean chimes() {
    return (bits & 8) != 0;
  }
}
