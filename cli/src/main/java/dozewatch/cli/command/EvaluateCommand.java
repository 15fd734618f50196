package dozewatch.cli.command;

import dozewatch.cli.embedded.InProcess;
import dozewatch.cli.evaluation.Comparison;
import dozewatch.cli.options.InputOptions;
import dozewatch.cli.options.MarksOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.FiguresOutput;
import dozewatch.detection.BadInputException;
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
    description = "Score detections against marks (default: NAME.marks.csv beside NAME.mat).",
    footer = {
      "  dozewatch evaluate recordings/",
      "  dozewatch evaluate S1.mat --rate 1000 --marks S1.xlsx --from 3050 --to 3900"
    })
public final class EvaluateCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin MarksOptions marksOptions;
  @Mixin ModelOptions models;

  @Option(names = "--json", description = "Print JSON, with each doze, miss and awake stretch.")
  boolean json;

  @Override
  void run(Console console) {
    List<FiguresOutput.Evaluated> byFile = new ArrayList<>();
    try (var detection = new InProcess(models, console)) {
      for (Drive drive : inputs.drives(List.of(), console)) {
        try {
          List<Mark> marks = marksOptions.read(drive, console);
          InProcess.Result found = detection.detect(drive);
          Comparison comparison = marksOptions.compare(drive, marks, found, console);
          byFile.add(
              new FiguresOutput.Evaluated(
                  drive.origin(), comparison, found.alerts(), found.awake()));
        } catch (BadInputException e) {
          console.error(e);
        }
      }
    }
    if (byFile.isEmpty()) {
      return;
    }
    if (json) {
      new FiguresOutput(byFile).printJson(console);
    } else {
      new FiguresOutput(byFile).printTables(console);
    }
  }
}
