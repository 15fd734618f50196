package dozewatch.cli.command;

import dozewatch.cli.comparison.Run;
import dozewatch.cli.comparison.RunComparison;
import dozewatch.cli.output.ComparisonOutput;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.Listing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description =
        "List the dozes that were gained, lost, retyped or warned of at another time between two"
            + " runs of rescore.",
    footer = {"  dozewatch compare old new", "  dozewatch compare old new --totals --format csv"})
final class CompareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "OLD", description = "A folder that rescore wrote.")
  String before;

  @Parameters(index = "1", paramLabel = "NEW", description = "Another, of the same drives.")
  String after;

  @Option(names = "--totals", description = "Print only the totals by driver.")
  boolean onlyTotals;

  @Mixin Listing listing;

  @Override
  void run(Console console) {
    var comparison =
        RunComparison.of(
            Run.read(before, console::warn), Run.read(after, console::warn), console::warn);
    ComparisonOutput.print(comparison, onlyTotals, listing, console);
  }
}
