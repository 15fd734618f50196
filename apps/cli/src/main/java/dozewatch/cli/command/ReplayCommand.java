package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.options.PaceOptions;
import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.Permissions;
import dozewatch.recordings.drive.Drive;
import dozewatch.replay.FleetPublisher;
import dozewatch.replay.Playback;
import dozewatch.schemas.Topic;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import me.tongfei.progressbar.ProgressBar;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = "Publish recordings to Kafka, in real time unless --speed says otherwise.",
    footer = {
      "  dozewatch replay drive.mat --bootstrap-servers localhost:9092",
      "  dozewatch replay drive.mat --bootstrap-servers localhost:9092 --drivers 50 --speed max"
    })
final class ReplayCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin KafkaOptions kafkaOptions;
  @Mixin PaceOptions pace;

  @Option(
      names = "--drivers",
      paramLabel = "N",
      description = "Publish each file as N drivers, SUBJECT-1 to SUBJECT-N.")
  int drivers = 1;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "The sessions' start, such as 2025-03-01T08:00:00Z (default: now).")
  Optional<String> start = Optional.empty();

  @Option(
      names = "--recorded-start",
      description =
          "Start each session when its file says, so that a history has it once, on its own day.")
  boolean asRecorded;

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "More channels to publish, for level estimators.")
  List<String> channels = List.of();

  @Override
  void run(Console console) throws InterruptedException {
    require(drivers >= 1, "--drivers must be 1 or more.");
    require(start.isEmpty() || !asRecorded, "pass --start or --recorded-start, not both.");
    Optional<Instant> chosenStart = start.map(ReplayCommand::instant);
    Playback playback = pace.playback(1);
    List<Drive> files = inputs.drives(channels, console);
    for (Drive drive : files) {
      if (asRecorded && drive.recorded().isEmpty()) {
        console.warn(
            drive.origin() + ": it states no start, so it starts when it was last changed");
      }
      channels.stream()
          .filter(name -> ChannelRole.named(name).isEmpty() && !drive.others().containsKey(name))
          .forEach(name -> console.warn(drive.origin() + ": it has no channel " + name));
    }
    if (files.isEmpty()) {
      return;
    }
    KafkaAccess kafka = kafkaOptions.connect(Permissions.toWrite(Topic.SAMPLES));
    long startMs = chosenStart.orElseGet(Instant::now).toEpochMilli();
    List<Drive> drives =
        files.stream()
            .map(
                drive ->
                    asRecorded ? drive.asRecorded() : drive.as(drive.session().startingAt(startMs)))
            .toList();
    try (ProgressBar bar =
            console.progressBar(
                "Replaying", drives.stream().mapToLong(Drive::storedSamples).sum());
        var publisher = new FleetPublisher(kafka, drivers, playback.speed(), console::warn)) {
      playback.play(
          drives,
          chunk -> {
            publisher.publish(chunk);
            bar.stepBy(chunk.length());
          },
          console::error);
    }
    console.progress(
        "Published %d session(s) to %s."
            .formatted((long) drives.size() * drivers, kafka.topic(Topic.SAMPLES)));
  }

  private static Instant instant(String text) {
    try {
      return Instant.parse(text);
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          "--start takes a time with its zone, such as 2025-03-01T08:00:00Z, not \"" + text + "\".",
          e);
    }
  }
}
