package dozewatch.cli.command;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.options.MarksOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.FiguresOutput;
import dozewatch.cli.output.SideBySide;
import dozewatch.cli.runner.InProcess;
import dozewatch.job.options.ModelOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "evaluate",
    description =
        "Score detections against marks (default: NAME.marks.csv, BIDS events or annotations).",
    footer = {
      "  dozewatch evaluate recordings/",
      "  dozewatch evaluate S1.mat --rate 1000 --marks S1.xlsx --from 3050 --to 3900"
    })
final class EvaluateCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin MarksOptions marksOptions;
  @Mixin ModelOptions models;

  @Option(names = "--json", description = "Print JSON, with each doze, miss and awake stretch.")
  boolean json;

  @Option(
      names = "--ask",
      description =
          "Ask questions as the cab does. The answers are simulated: open eyes press a key after"
              + " 1.5 s, and shut eyes never do.")
  boolean ask;

  @Override
  void run(Console console) {
    List<FiguresOutput.Evaluated> byFile = new ArrayList<>();
    try (var detection = new InProcess(models)) {
      SideBySide.forEach(
          inputs.drives(List.of(), console),
          (drive, messages) -> evaluate(drive, detection, messages),
          byFile::add,
          console);
    }
    if (byFile.isEmpty()) {
      return;
    }
    if (ask) {
      console.progress("The answers are simulated from the marks.");
    }
    if (json) {
      console.out().println(new FiguresOutput(byFile).json().toPrettyString());
    } else {
      new FiguresOutput(byFile).printTables(console);
    }
  }

  private FiguresOutput.Evaluated evaluate(Drive drive, InProcess detection, Console console) {
    List<Mark> marks = marksOptions.read(drive, console);
    InProcess.Result found =
        ask ? detection.ask(drive, marks, console) : detection.detect(drive, console);
    return marksOptions.evaluate(drive, marks, found, ask, console);
  }
}
