package dozewatch.cli.options;

import dozewatch.detection.BadInputException;
import dozewatch.replay.Playback;
import java.util.Optional;
import picocli.CommandLine.Option;

/** How fast drives are played. */
public final class PaceOptions {
  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "N times real time, or max for flat out.")
  Optional<String> speed = Optional.empty();

  /** Chunks are 100 ms, as from a vehicle, unless nobody is waiting for them. */
  public Playback playback(double defaultSpeed) {
    double times = speed.map(PaceOptions::parse).orElse(defaultSpeed);
    return new Playback(times, times == Playback.FLAT_OUT ? 1 : 0.1);
  }

  private static double parse(String text) {
    if (text.equalsIgnoreCase("max")) {
      return Playback.FLAT_OUT;
    }
    if (text.matches("\\d*\\.?\\d+") && Double.parseDouble(text) > 0) {
      return Double.parseDouble(text);
    }
    throw new BadInputException("--speed takes a positive number or max, not \"" + text + "\".");
  }
}
