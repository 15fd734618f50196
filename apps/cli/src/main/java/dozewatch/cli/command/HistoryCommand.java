package dozewatch.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.options.StoreOption;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.Listing;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.HistoryColumns;
import dozewatch.dashboard.store.Store;
import dozewatch.job.options.RangeOptions;
import dozewatch.schemas.PlainJson;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "List the episodes in a store, with their verdicts and notes.",
    footer = {"  dozewatch history --store fleet.db --subject anna --from 2026-03-01 --format csv"})
final class HistoryCommand extends Subcommand {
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
      new Dozes(store).list(subject, start, end, dozes -> print(dozes, console));
    }
  }

  private void print(Stream<Doze> dozes, Console console) {
    listing.print(
        dozes, HistoryColumns.HEADER, HistoryColumns::cells, HistoryCommand::json, console);
  }

  /** As detect prints it, and then what the store adds. */
  private static JsonNode json(Doze doze) {
    return PlainJson.of(doze.record())
        .put("verdict", HistoryColumns.verdict(doze).orElse(null))
        .put("acknowledged_utc", HistoryColumns.acknowledged(doze).orElse(null))
        .put("note", doze.note())
        .put("acknowledged_by", doze.acknowledgedBy());
  }
}
