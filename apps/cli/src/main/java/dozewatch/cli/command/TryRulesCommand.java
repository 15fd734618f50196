package dozewatch.cli.command;

import dozewatch.cli.options.InputOptions;
import dozewatch.cli.options.MarksOptions;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.FiguresOutput;
import dozewatch.cli.output.FiguresOutput.Evaluated;
import dozewatch.cli.output.SideBySide;
import dozewatch.cli.runner.InProcess;
import dozewatch.detection.episode.Rules;
import dozewatch.detection.episode.StartRule;
import dozewatch.job.options.ModelOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** For training/train alone. Prints a line for each rule, with what `evaluate --json` would. */
@Command(name = "try-rules", hidden = true)
final class TryRulesCommand extends Subcommand {
  @Mixin InputOptions inputs;
  @Mixin MarksOptions marksOptions;
  @Mixin ModelOptions models;

  /** The threshold as log odds, the limit and the kick: for the alarm, then for questions. */
  @Option(names = "--settings", split = ",", required = true)
  float[] settings = {};

  @Option(names = "--ask")
  boolean ask;

  @Override
  void run(Console console) {
    List<Rules> rules =
        IntStream.iterate(0, at -> at < settings.length, at -> at + 6)
            .mapToObj(at -> new Rules(ruleAt(at), ruleAt(at + 3)))
            .toList();
    List<List<Evaluated>> byFile = new ArrayList<>();
    try (var detection = new InProcess(models)) {
      SideBySide.forEach(
          inputs.drives(List.of(), console),
          (drive, messages) -> evaluate(drive, detection, rules, messages),
          byFile::add,
          console);
    }
    for (int rule = 0; rule < rules.size(); rule++) {
      int own = rule;
      var figures = new FiguresOutput(byFile.stream().map(file -> file.get(own)).toList());
      console.out().println(figures.json());
    }
  }

  private StartRule ruleAt(int at) {
    return new StartRule(settings[at], settings[at + 1], settings[at + 2]);
  }

  private List<Evaluated> evaluate(
      Drive drive, InProcess detection, List<Rules> rules, Console console) {
    List<Mark> marks = marksOptions.read(drive, console);
    return detection.tryRules(drive, rules, ask ? Optional.of(marks) : Optional.empty()).stream()
        .map(found -> marksOptions.evaluate(drive, marks, found, ask, console))
        .toList();
  }
}
