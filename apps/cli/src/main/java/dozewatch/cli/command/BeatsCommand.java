package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.detection.Session;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.ChannelPicker;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.vigilance.features.Heartbeats;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "beats",
    description = "Print an ECG's heartbeat times in seconds, one per line.",
    footer = {"  dozewatch beats ecg.mat", "  dozewatch beats night.edf --ecg LA-RA"})
final class BeatsCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The recording.")
  Path file;

  @Option(
      names = "--ecg",
      paramLabel = "CHANNEL",
      description = "Default: ECG, or the only channel.")
  Optional<String> channel = Optional.empty();

  @Mixin RecordingOptions recordingOptions;

  @Override
  void run(Console console) {
    ReadOptions options = recordingOptions.options();
    Recording recording = Recordings.open(file, options, console::warn);
    var picker = new ChannelPicker(recording, options, console::warn);
    String spec =
        channel.orElse(
            recording.channels().size() == 1 ? "" + recording.channels().get(0).number() : "ECG");
    Signal ecg = FileErrors.reading(file.toString(), () -> picker.named(spec, "--ecg"));
    require(
        Session.supportsRate(ecg.rateHz()),
        file + ": the ECG must have 100 to 4096 Hz. Check --rate.");
    var beats = new Heartbeats(ecg.rateHz(), seconds -> console.out().printf("%.3f%n", seconds));
    var drive =
        new Drive(
            file.toString(),
            new Session("", "", 0, ecg.rateHz(), true),
            ecg,
            ecg,
            recording.gaps());
    drive.forEachChunk(10, chunk -> beats.add(chunk.firstSample(), chunk.veog()));
    beats.finish();
  }
}
