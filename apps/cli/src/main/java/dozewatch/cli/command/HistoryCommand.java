package dozewatch.cli.command;

import dozewatch.cli.options.StoreOption;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.HistoryOutput;
import dozewatch.cli.output.Listing;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Store;
import dozewatch.job.options.RangeOptions;
import java.time.Instant;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "List the episodes in a store, with their verdicts and notes.",
    footer = {"  dozewatch history --store fleet.db --subject anna --from 2026-03-01 --format csv"})
public final class HistoryCommand extends Subcommand {
  @Mixin StoreOption where;
  @Mixin Listing listing;

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this driver's.")
  Optional<String> subject = Optional.empty();

  @Mixin RangeOptions range;

  @Override
  void run(Console console) {
    Optional<Instant> start = range.from();
    Optional<Instant> end = range.to();
    try (Store store = where.open()) {
      new Dozes(store)
          .list(subject, start, end, dozes -> HistoryOutput.print(dozes, listing, console));
    }
  }
}
