package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.StoreOption;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.HistoryOutput;
import dozewatch.cli.output.Listing;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Store;
import dozewatch.detection.BadInputException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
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

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Those that began then or later: 2026-03-01, 2026-03-01T06:00 or 2026-03-01T06:00+01:00."
              + " UTC without an offset.")
  Optional<String> from = Optional.empty();

  @Option(names = "--to", paramLabel = "TIME", description = "Those that began before then.")
  Optional<String> to = Optional.empty();

  @Override
  void run(Console console) {
    Optional<Instant> start = from.map(text -> time("--from", text));
    Optional<Instant> end = to.map(text -> time("--to", text));
    require(
        start.isEmpty() || end.isEmpty() || start.get().isBefore(end.get()),
        "--from must lie before --to. A date alone is the start of that day.");
    try (Store store = where.open()) {
      new Dozes(store)
          .list(subject, start, end, dozes -> HistoryOutput.print(dozes, listing, console));
    }
  }

  private static Instant time(String flag, String text) {
    String iso = text.strip().replace(' ', 'T');
    String advice =
        flag + " takes a time such as 2026-03-01 or 2026-03-01T06:00+01:00, not " + text + ".";
    require(iso.matches("\\d{4}-.*"), advice);
    iso = iso.contains("T") ? iso : iso + "T00:00";
    try {
      return OffsetDateTime.parse(iso.matches(".*T.*[-+Z].*") ? iso : iso + "Z").toInstant();
    } catch (DateTimeParseException e) {
      throw new BadInputException(advice, e);
    }
  }
}
