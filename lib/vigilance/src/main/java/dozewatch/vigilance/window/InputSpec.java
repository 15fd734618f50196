package dozewatch.vigilance.window;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.signal.Strip;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The signal that an estimator takes, at 100 Hz.
 *
 * @param channels without any of which a session is skipped
 * @param optional used when present; they come after the others in a window
 * @param baselineS of the driver's own open-eyed signal, to judge windows against; 0 for none
 */
public record InputSpec(
    List<String> channels, List<String> optional, double windowS, double hopS, double baselineS)
    implements Serializable {
  /** A baseline is gathered in stretches of this length. */
  public static final double BASELINE_STEP_S = 3;

  private static final int MAX_CHANNELS = 254;

  public InputSpec {
    channels = List.copyOf(channels);
    optional = List.copyOf(optional);
    require(
        !channels.isEmpty()
            && channels.size() <= MAX_CHANNELS
            && !channels.contains("")
            && channels.stream().distinct().count() == channels.size(),
        "an estimator needs 1 to 254 different channels, not " + channels + ".");
    require(
        isWholeHops(windowS) && isWholeHops(hopS),
        "an estimator's window and hop must be multiples of 0.1 s, up to 300 s.");
    require(
        baselineS >= 0 && baselineS <= 600 && baselineS % BASELINE_STEP_S == 0,
        "an estimator's baseline must be a multiple of 3 s, up to 600 s.");
  }

  private static boolean isWholeHops(double seconds) {
    return seconds >= 0.1
        && seconds <= 300
        && Math.abs(Strip.seconds(Strip.hopsIn(seconds)) - seconds) < 1e-6;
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

  public int samples() {
    return Strip.hopsIn(windowS) * Strip.HOP_SAMPLES;
  }
}
