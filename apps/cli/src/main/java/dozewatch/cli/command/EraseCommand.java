package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.StoreOption;
import dozewatch.cli.output.Console;
import dozewatch.dashboard.store.ResultWriter;
import dozewatch.dashboard.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "erase",
    description = "Delete all that a store holds of one driver. It cannot be undone.",
    footer = "  dozewatch erase --store fleet.db --subject anna")
final class EraseCommand extends Subcommand {
  @Mixin StoreOption where;

  @Option(names = "--subject", required = true, paramLabel = "NAME", description = "The driver.")
  String subject = "";

  @Override
  void run(Console console) {
    try (Store store = where.open()) {
      int sessions = new ResultWriter(store).erase(subject, System.currentTimeMillis());
      require(
          sessions > 0,
          "the store holds no driver \"" + subject + "\". Names are matched exactly.");
      console.progress(
          "Erased %s: %d session(s). Kafka keeps its records until their retention ends."
              .formatted(subject, sessions));
    }
  }
}
