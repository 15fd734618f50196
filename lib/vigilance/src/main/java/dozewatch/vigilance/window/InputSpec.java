package dozewatch.vigilance.window;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The signal that an estimator takes.
 *
 * @param channels without any of which a session is skipped
 * @param optional used when present; they come after the others in a window
 * @param baselineS of the driver's own open-eyed signal, to judge windows against; 0 for none
 */
public record InputSpec(
    List<String> channels,
    List<String> optional,
    int rateHz,
    double windowS,
    double hopS,
    double baselineS)
    implements Serializable {
  /** A baseline is gathered in stretches of this length. */
  public static final double BASELINE_STEP_S = 3;

  private static final int MAX_CHANNELS = 254;

  public InputSpec {
    channels = List.copyOf(channels);
    optional = List.copyOf(optional);
    if (channels.isEmpty()
        || channels.size() > MAX_CHANNELS
        || channels.contains("")
        || channels.stream().distinct().count() < channels.size()) {
      throw new BadInputException(
          "an estimator needs 1 to 254 different channels, not " + channels + ".");
    }
    if (rateHz != Resampler.RATE_HZ) {
      throw new BadInputException(
          "an estimator's rate_hz must be 100, the rate of the conditioned signal.");
    }
    if (!isWholeHops(windowS) || !isWholeHops(hopS)) {
      throw new BadInputException(
          "an estimator's window and hop must be multiples of 0.1 s, up to 300 s.");
    }
    if (!(baselineS >= 0 && baselineS <= 600 && baselineS % BASELINE_STEP_S == 0)) {
      throw new BadInputException(
          "an estimator's baseline must be a multiple of 3 s, up to 600 s.");
    }
  }

  public InputSpec(
      List<String> channels, List<String> optional, int rateHz, double windowS, double hopS) {
    this(channels, optional, rateHz, windowS, hopS, 0);
  }

  public InputSpec withBaseline(double seconds) {
    return new InputSpec(channels, optional, rateHz, windowS, hopS, seconds);
  }

  private static boolean isWholeHops(double seconds) {
    return seconds >= 0.1
        && seconds <= 300
        && Math.abs(Strip.seconds(hops(seconds)) - seconds) < 1e-6;
  }

  private static int hops(double seconds) {
    return (int) Math.round(seconds * Strip.HOPS_PER_SECOND);
  }

  public List<String> all() {
    return Stream.concat(channels.stream(), optional.stream()).toList();
  }

  /** The required channels that are neither the VEOG, the EEG nor among a session's others. */
  public List<String> lackingBeside(Set<String> others) {
    return channels.stream()
        .filter(name -> ChannelRole.named(name).isEmpty() && !others.contains(name))
        .toList();
  }

  int windowHops() {
    return hops(windowS);
  }

  int strideHops() {
    return hops(hopS);
  }

  public int samples() {
    return windowHops() * Strip.HOP_SAMPLES;
  }
}
