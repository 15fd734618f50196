package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.detection.Session;
import dozewatch.recordings.PlainFiles;
import dozewatch.recordings.simulator.SimulatedDrive;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Write a simulated drive as NAME.mat, and its dozes as NAME.marks.csv.",
    footer = "  dozewatch simulate simulated.mat --minutes 10 --seed 7")
final class SimulateCommand extends Subcommand {
  @Parameters(paramLabel = "NAME.mat", description = "A file that does not exist yet.")
  Path file;

  @Option(names = "--minutes", paramLabel = "N", description = "Up to 180 (default: 5).")
  double minutes = 5;

  @Option(names = "--rate", paramLabel = "HZ", description = "Default: 250.")
  double rateHz = 250;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same drive.")
  long seed = 1;

  @Override
  void run(Console console) {
    require(minutes >= 0.1 && minutes <= 180, "--minutes takes 0.1 to 180.");
    require(Session.supportsRate(rateHz), "--rate takes 100 to 4096 Hz.");
    var drive = SimulatedDrive.generate(seed, minutes * 60, rateHz, 2);
    PlainFiles.write(file, drive.as("simulated", 0), drive.marks());
    console.progress("Wrote %s with %d simulated dozes.".formatted(file, drive.marks().size()));
  }
}
