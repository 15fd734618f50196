package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.MarksOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.ReportData;
import dozewatch.cli.runner.InProcess;
import dozewatch.dashboard.ReportPage;
import dozewatch.detection.BadInputException;
import dozewatch.job.options.EstimatorOptions;
import dozewatch.job.options.ModelOptions;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import dozewatch.vigilance.EstimatorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Draw one drive as a self-contained HTML file.",
    footer = "  dozewatch report drive.mat --out drive.html --marks drive.marks.csv")
final class ReportCommand extends Subcommand {
  private static final double MAX_HOURS = 30;

  @Parameters(paramLabel = "FILE", description = "The recording.")
  Path file;

  @Option(names = "--out", required = true, paramLabel = "FILE.html", description = "The report.")
  Path out = Path.of("");

  @Mixin RecordingOptions recordingOptions;
  @Mixin MarksOptions marksOptions;
  @Mixin ModelOptions models;
  @Mixin EstimatorOptions estimators;

  @Override
  void run(Console console) {
    require(
        out.toString().matches("(?is).*\\.html?"),
        "--out must end in .html, so that no recording is overwritten.");
    List<EstimatorModel> enabled = estimators.models();
    Drive drive =
        Recordings.drive(
            file, recordingOptions.options(), EstimatorModel.channelsOf(enabled), console::warn);
    require(
        drive.durationS() <= MAX_HOURS * 3600,
        file + ": a report holds up to 30 hours. Split the recording.");
    Optional<List<Mark>> marks = marksOptions.file.map(given -> marksOptions.read(drive, console));
    var data = new ReportData(drive);
    try (var detection = new InProcess(models, enabled)) {
      InProcess.Result found = detection.detect(drive, data::add, data::track, console);
      data.add(found.episodes(), console.warnings());
      data.addLevels(found.levels());
      marks.ifPresent(all -> data.add(all, marksOptions.compare(drive, all, found, console)));
    }
    try {
      Files.createDirectories(out.toAbsolutePath().resolveSibling(""));
      Files.writeString(out, ReportPage.of(data.json()));
    } catch (IOException e) {
      throw new BadInputException("--out " + out + " cannot be written.", e);
    }
    console.progress("Wrote " + out);
  }
}
