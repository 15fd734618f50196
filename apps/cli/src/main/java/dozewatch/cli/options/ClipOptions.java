package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.dashboard.Dashboard;
import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine.Option;

/** How long a store keeps its clips. */
public final class ClipOptions {
  @Option(
      names = "--keep-days",
      paramLabel = "N",
      description = "Delete clips older than this (default: 30).")
  Optional<Double> keepDays = Optional.empty();

  public boolean isGiven() {
    return keepDays.isPresent();
  }

  public Duration keep() {
    require(
        keepDays.map(days -> days > 0 && days <= 36_500).orElse(true),
        "--keep-days takes a number above 0, up to 36500.");
    return keepDays
        .map(days -> Duration.ofSeconds(Math.round(days * 86_400)))
        .orElse(Dashboard.KEEP_CLIPS);
  }
}
