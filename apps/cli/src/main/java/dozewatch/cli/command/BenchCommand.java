package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.bench.Backlog;
import dozewatch.bench.Delay;
import dozewatch.bench.Desk;
import dozewatch.bench.Drain;
import dozewatch.bench.History;
import dozewatch.bench.Inference;
import dozewatch.bench.Live;
import dozewatch.bench.LiveAlerts;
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
  private static final double INFERENCE_S = 4;

  private static final String SLOW_ALERTS = "live_slow_alerts";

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
    var fleet =
        new Workload(
            drives.isEmpty()
                ? Workload.simulated()
                : drives.stream().map(Workload::recorded).toList(),
            drivers,
            seconds);
    ObjectNode figures = JsonNodeFactory.instance.objectNode();
    figures.put("data", recordings.isEmpty() ? "simulated" : "recorded");
    figures.put("cores", Runtime.getRuntime().availableProcessors());
    if (Stream.of(Part.PIPELINE, Part.DESK, Part.BACKLOG).anyMatch(parts::contains)) {
      console.progress("Warming up the JVM...");
      Drain.production(fleet.sized(Math.min(drivers, 1000), Math.min(seconds, 80)));
    }
    if (parts.contains(Part.PIPELINE)) {
      console.progress("Draining %d s of %d drivers...".formatted(seconds, drivers));
      Drain drain = Drain.production(fleet);
      put(figures, "pipeline", drain.speed());
      put(figures, "windows_scored_share", drain.scoredShare());
    }
    if (parts.contains(Part.TRANSPORT)) {
      console.progress("Draining with no detection...");
      Drain.transport(fleet.sized(Math.min(drivers, 1000), Math.min(seconds, 80)));
      put(figures, "transport", Drain.transport(fleet));
    }
    if (parts.contains(Part.LIVE)) {
      console.progress("Playing %d drivers live...".formatted(drivers));
      Live live =
          liveSeconds.isPresent()
              ? Live.measure(fleet.sized(drivers, liveSeconds.get()))
              : Live.measureEnough(fleet);
      if (live.delays().size() < Live.ENOUGH_ALERTS) {
        console.warn(
            "live_p99_ms rests on only %d alerts. Play more drivers, or for longer."
                .formatted(live.delays().size()));
      }
      putLive(figures, live);
    }
    if (parts.contains(Part.REPLAY)) {
      console.progress(
          "Replaying %d s of 20 drivers, alone and beside live ones...".formatted(replaySeconds));
      ReplayBeside replay =
          ReplayBeside.measure(fleet.sized(Math.min(drivers, 100), 86_400), replaySeconds);
      put(figures, "replay_alone", replay.speedAlone());
      put(figures, "replay_beside_live", replay.speedBeside());
      figures.put("replay_live_alerts", replay.live().count());
      put(figures, "replay_live_worst_ms", replay.live().worstMs());
    }
    if (parts.contains(Part.BACKLOG)) {
      console.progress(
          "Catching up %d s of 100 cabs beside live drivers...".formatted(backlogSeconds));
      Backlog backlog =
          Backlog.measure(fleet.sized(drivers, 86_400), fleet.sized(100, backlogSeconds));
      put(figures, "backlog_caught_up_s", backlog.caughtUpS());
      figures.put("backlog_live_alerts", backlog.live().count());
      put(figures, "backlog_live_worst_ms", backlog.live().worstMs());
    }
    if (parts.contains(Part.DESK)) {
      console.progress(
          "Storing %d episodes, then watching %d drivers...".formatted(episodes, drivers));
      Desk desk =
          Desk.measure(
              fleet.sized(drivers, liveSeconds.orElse(Live.USUAL_S)),
              episodes,
              store.map(Location::of));
      put(figures, "desk_slowest_page_ms", desk.slowestPageMs());
      put(figures, "desk_alert_p99_ms", desk.alertP99Ms());
      put(figures, "desk_stale_share", desk.staleShare());
      put(figures, "desk_catch_up_s", desk.catchUpS());
    }
    if (parts.contains(Part.HISTORY)) {
      console.progress("Scoring %s hours with detect and with rescore...".formatted(historyHours));
      History history = History.measure(drives, historyHours);
      figures.put("history_files", history.files());
      put(figures, "history_detect", history.detectSpeed());
      put(figures, "history_rescore", history.rescoreSpeed());
      put(figures, "history_heap_mb", history.heapMb());
      put(figures, "history_heap_of_a_tenth_mb", history.heapOfATenthMb());
    }
    if (parts.contains(Part.RANGE)) {
      console.progress("Scoring the topic again beside live drivers...");
      LiveAlerts live = History.besideLive(fleet.sized(drivers, 86_400), fleet);
      figures.put("range_live_alerts", live.count());
      put(figures, "range_live_worst_ms", live.worstMs());
    }
    if (parts.contains(Part.INFERENCE)) {
      console.progress("Running the networks alone...");
      put(figures, "inference_only", Inference.shipped(fleet, INFERENCE_S));
      put(figures, "reference", Inference.reference(fleet, INFERENCE_S));
    }
    if (parts.contains(Part.TEXTBOOK)) {
      console.progress("Draining through Flink's own windows...");
      Drain.textbook(fleet.sized(drivers / 5, Math.min(seconds, 40)));
      put(figures, "textbook", Drain.textbook(fleet.sized(drivers / 5, Math.min(seconds, 80))));
    }
    if (json) {
      console.out().println(figures.toPrettyString());
    } else {
      printTables(figures, console);
    }
  }

  private static void printTables(ObjectNode figures, Console console) {
    JsonNode slow = figures.path(SLOW_ALERTS);
    var table = new Table(List.of("figure", "value"));
    figures.remove(SLOW_ALERTS);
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

  private void putLive(ObjectNode figures, Live live) {
    figures.put("live_drivers", drivers).put("live_alerts", live.delays().size());
    put(figures, "live_p50_ms", live.percentileMs(0.5));
    put(figures, "live_p99_ms", live.percentileMs(0.99));
    put(figures, "live_p999_ms", live.percentileMs(0.999));
    put(figures, "live_start_worst_ms", Live.worstMs(live.start()));
    put(figures, "live_end_worst_ms", Live.worstMs(live.end()));
    put(figures, "live_lag_growth_ms", live.lagGrowthMs());
    for (int part = 0; part < Delay.PARTS.size(); part++) {
      put(figures, "live_p50_%s_ms".formatted(Delay.PARTS.get(part)), live.medianOfPartMs(part));
    }
    figures.put("state_bytes_per_driver", live.stateBytesPerDriver());
    put(figures, "garbage_bytes_per_driver_second", live.garbageBytesPerDriverSecond());
    figures.put("live_longest_pause_ms", live.longestPauseMs());
    figures.put("live_full_collections", live.fullCollections());
    live.residentMb().forEach(figures.putArray("live_resident_mb")::add);
    ArrayNode slow = figures.putArray(SLOW_ALERTS);
    for (Delay delay : live.slow()) {
      ObjectNode row = slow.addObject();
      put(row, "at_s", delay.atS());
      put(row, "total_ms", delay.totalMs());
      for (int part = 0; part < Delay.PARTS.size(); part++) {
        put(row, Delay.PARTS.get(part), delay.partsMs().get(part));
      }
      delay.overlaps().forEach(row.putArray("overlaps")::add);
    }
  }

  private static void put(ObjectNode figures, String key, double value) {
    figures.put(
        key, Double.isFinite(value) ? Double.valueOf(Math.round(value * 100) / 100.0) : null);
  }
}
