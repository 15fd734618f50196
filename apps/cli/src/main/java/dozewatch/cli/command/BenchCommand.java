package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.bench.Backlog;
import dozewatch.bench.Desk;
import dozewatch.bench.Drain;
import dozewatch.bench.Figures;
import dozewatch.bench.History;
import dozewatch.bench.Inference;
import dozewatch.bench.Live;
import dozewatch.bench.ReplayBeside;
import dozewatch.bench.Workload;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.Table;
import dozewatch.dashboard.store.Location;
import dozewatch.recordings.drive.Drive;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description = {
      "Measure how many drivers this machine carries, in about seven minutes.",
      "Speeds are driver-seconds per second."
    },
    footer = {"  dozewatch bench --json", "  dozewatch bench --only live --live-seconds 900"})
final class BenchCommand extends Subcommand {
  enum Part {
    PIPELINE,
    TRANSPORT,
    INFERENCE,
    TEXTBOOK,
    LIVE,
    REPLAY,
    DESK,
    BACKLOG,
    HISTORY,
    RANGE
  }

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description =
          "Some of pipeline, transport, inference, textbook, live, replay, desk, backlog, history"
              + " and range. Default: all but the last four.")
  Set<Part> parts =
      EnumSet.complementOf(EnumSet.of(Part.DESK, Part.BACKLOG, Part.HISTORY, Part.RANGE));

  @Option(names = "--drivers", paramLabel = "N", description = "In the fleet (default: 1000).")
  int drivers = 1000;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "To drain per driver (default: 150).")
  int seconds = 150;

  @Option(
      names = "--live-seconds",
      paramLabel = "N",
      description = "Default: 40, and for the part live as long as 1000 alerts take.")
  Optional<Integer> liveSeconds = Optional.empty();

  @Option(
      names = "--replay-seconds",
      paramLabel = "N",
      description = "To replay for each of 20 drivers (default: 7200).")
  int replaySeconds = 7200;

  @Option(
      names = "--backlog-seconds",
      paramLabel = "N",
      description = "Spooled by each of 100 returning cabs (default: 3600).")
  int backlogSeconds = 3600;

  @Option(
      names = "--history-hours",
      paramLabel = "N",
      description = "Of --recordings, for detect and rescore (default: 200).")
  double historyHours = 200;

  @Option(
      names = "--recordings",
      paramLabel = "DIR",
      description = "Play these, not simulated drives. May be repeated.")
  List<Path> recordings = List.of();

  @Option(
      names = "--episodes",
      paramLabel = "N",
      description = "In the desk's store (default: 1000000).")
  int episodes = 1_000_000;

  @Option(
      names = "--store",
      paramLabel = "FILE|JDBC-URL",
      description = "An empty store for the desk. Default: a temporary file.")
  Optional<String> store = Optional.empty();

  @Override
  void run(Console console) throws Exception {
    require(drivers >= 20 && drivers <= 100_000, "--drivers takes 20 to 100000.");
    require(
        IntStream.of(seconds, liveSeconds.orElse(Live.USUAL_S), replaySeconds, backlogSeconds)
            .allMatch(s -> s >= 10 && s <= 86_400),
        "--seconds, --live-seconds, --replay-seconds and --backlog-seconds take 10 to 86400.");
    require(
        !recordings.isEmpty() || !parts.contains(Part.HISTORY),
        "the part history needs --recordings.");
    require(historyHours > 0 && historyHours <= 100_000, "--history-hours takes up to 100000.");
    List<Drive> drives =
        recordings.stream()
            .flatMap(path -> Workload.drivesIn(path, console::warn, console::error).stream())
            .toList();
    var fleet = Workload.of(drives, drivers, seconds);
    var figures = new Figures();
    figures.json().put("data", recordings.isEmpty() ? "simulated" : "recorded");
    figures.json().put("cores", Runtime.getRuntime().availableProcessors());
    Workload warmUp = fleet.sized(Math.min(drivers, 1000), Math.min(seconds, 80));
    if (Stream.of(Part.PIPELINE, Part.DESK, Part.BACKLOG).anyMatch(parts::contains)) {
      console.progress("Warming up the JVM...");
      Drain.production(warmUp, new Figures());
    }
    if (parts.contains(Part.PIPELINE)) {
      console.progress("Draining %d s of %d drivers...".formatted(seconds, drivers));
      Drain.production(fleet, figures);
    }
    if (parts.contains(Part.TRANSPORT)) {
      console.progress("Draining with no detection...");
      Drain.transport(warmUp, new Figures());
      Drain.transport(fleet, figures);
    }
    if (parts.contains(Part.LIVE)) {
      console.progress("Playing %d drivers live...".formatted(drivers));
      Live.measure(fleet, liveSeconds, figures, console::warn);
    }
    if (parts.contains(Part.REPLAY)) {
      console.progress(
          "Replaying %d s of 20 drivers, alone and beside live ones...".formatted(replaySeconds));
      ReplayBeside.measure(fleet.sized(Math.min(drivers, 100), 86_400), replaySeconds, figures);
    }
    if (parts.contains(Part.BACKLOG)) {
      console.progress(
          "Catching up %d s of 100 cabs beside live drivers...".formatted(backlogSeconds));
      Backlog.measure(fleet.sized(drivers, 86_400), fleet.sized(100, backlogSeconds), figures);
    }
    if (parts.contains(Part.DESK)) {
      console.progress(
          "Storing %d episodes, then watching %d drivers...".formatted(episodes, drivers));
      Workload watched = fleet.sized(drivers, liveSeconds.orElse(Live.USUAL_S));
      Desk.measure(watched, episodes, store.map(Location::of), figures);
    }
    if (parts.contains(Part.HISTORY)) {
      console.progress("Scoring %s hours with detect and with rescore...".formatted(historyHours));
      History.measure(drives, historyHours, figures);
    }
    if (parts.contains(Part.RANGE)) {
      console.progress("Scoring the topic again beside live drivers...");
      History.besideLive(fleet.sized(drivers, 86_400), fleet, figures);
    }
    if (parts.contains(Part.INFERENCE)) {
      console.progress("Running the networks alone...");
      Inference.measure(fleet, figures);
    }
    if (parts.contains(Part.TEXTBOOK)) {
      console.progress("Draining through Flink's own windows...");
      Drain.textbook(fleet.sized(drivers / 5, Math.min(seconds, 40)), new Figures());
      Drain.textbook(fleet.sized(drivers / 5, Math.min(seconds, 80)), figures);
    }
    if (json) {
      console.out().println(figures.json().toPrettyString());
    } else {
      printTables(figures.json(), console);
    }
  }

  private static void printTables(ObjectNode figures, Console console) {
    JsonNode slow = figures.path(Live.SLOW_ALERTS);
    var table = new Table(List.of("figure", "value"));
    figures.remove(Live.SLOW_ALERTS);
    figures.properties().forEach(it -> table.add(List.of(it.getKey(), plain(it.getValue()))));
    table.print(console);
    if (!slow.isEmpty()) {
      var alerts = new Table(slow.get(0).properties().stream().map(Map.Entry::getKey).toList());
      slow.forEach(
          row -> alerts.add(row.properties().stream().map(it -> plain(it.getValue())).toList()));
      console.out().println();
      alerts.print(console);
    }
  }

  private static String plain(JsonNode value) {
    return value.toString().replace("\"", "");
  }
}
