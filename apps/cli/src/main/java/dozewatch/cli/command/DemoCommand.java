package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.WatchOptions;
import dozewatch.cli.output.AlertLine;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ResultOutput;
import dozewatch.cli.runner.EmbeddedPipeline;
import dozewatch.dashboard.Access;
import dozewatch.job.topology.JobSettings;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.replay.Playback;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EpisodeRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Watch a few simulated drivers through an embedded Kafka and Flink.",
    footer = {"  dozewatch demo", "  dozewatch demo --drivers 10 --serve"})
final class DemoCommand extends Subcommand {
  private static final double SECONDS = 60;
  private static final double SERVED_SECONDS = 600;
  private static final int DISTINCT_DRIVES = 100;
  private static final double RATE_HZ = 250;
  private static final double DOZES_PER_MINUTE = 3.5;
  private static final double SPEED = 4;

  @Option(names = "--drivers", paramLabel = "N", description = "How many (default: 3).")
  int drivers = 3;

  @Mixin WatchOptions watching;

  @Override
  void run(Console console) throws Exception {
    require(drivers >= 1 && drivers <= 5000, "--drivers takes 1 to 5000.");
    Playback playback = watching.playback(SPEED);
    Optional<Access> page = watching.page();
    double seconds = page.isPresent() ? SERVED_SECONDS : SECONDS;
    List<SimulatedDrive> distinct =
        IntStream.rangeClosed(1, Math.min(drivers, DISTINCT_DRIVES))
            .mapToObj(seed -> SimulatedDrive.generate(seed, seconds, RATE_HZ, DOZES_PER_MINUTE))
            .toList();
    List<Drive> drives = new ArrayList<>();
    int simulated = 0;
    for (int driver = 1; driver <= drivers; driver++) {
      SimulatedDrive drive = distinct.get((driver - 1) % distinct.size());
      simulated += drive.marks().size();
      drives.add(drive.as("simulated-" + driver, System.currentTimeMillis()));
    }
    try (var pipeline = new EmbeddedPipeline(JobSettings.defaults(), console)) {
      if (page.isPresent()) {
        console.result("Fleet page: " + pipeline.serve(page.get()));
      }
      console.result("Alerts from %d simulated drivers:".formatted(drivers));
      List<EpisodeRecord> episodes =
          pipeline.play(drives, playback, alert -> console.result(AlertLine.of(alert))).episodes();
      console.result("");
      new ResultOutput().print(episodes, List.of(), console);
      long light = episodes.stream().filter(e -> e.getType() == DozeType.Doze1).count();
      long deep = episodes.stream().filter(e -> e.getType() == DozeType.Doze2).count();
      console.result("");
      console.result(
          "Found %d episodes (%d Doze1, %d Doze2) in drives with %d simulated dozes."
              .formatted(episodes.size(), light, deep, simulated));
      watching.linger(pipeline, console);
    }
  }
}
