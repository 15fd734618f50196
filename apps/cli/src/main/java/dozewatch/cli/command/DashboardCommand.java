package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.ClipOptions;
import dozewatch.cli.options.ServeOptions;
import dozewatch.cli.output.Console;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.embedded.Lifetime;
import dozewatch.fleet.FleetView;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.Permissions;
import dozewatch.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "dashboard",
    description = "Serve the fleet page until Ctrl-C, and print its address.",
    footer = {
      "  dozewatch dashboard --bootstrap-servers localhost:9092",
      "  dozewatch dashboard --bootstrap-servers localhost:9092 --store fleet.db",
      "  dozewatch dashboard --bootstrap-servers kafka:9092 --host 0.0.0.0 --token-file token.txt"
    })
final class DashboardCommand extends Subcommand {
  static final int PORT = 8470;

  @Mixin KafkaOptions kafkaOptions;
  @Mixin ServeOptions where;

  @Option(
      names = "--store",
      paramLabel = "FILE|JDBC-URL",
      description =
          "Keep history and clips: in SQLite for a file, or at"
              + " jdbc:postgresql://HOST/DATABASE?user=NAME with $DOZEWATCH_STORE_PASSWORD.")
  Optional<String> store = Optional.empty();

  @Mixin ClipOptions clipOptions;

  @Option(
      names = "--unwatched-after",
      paramLabel = "SECONDS",
      description = "Sound when a live driver has been unwatched for this long. Default: 60.")
  long graceS = FleetView.GRACE.toSeconds();

  @Override
  void run(Console console) throws Exception {
    Access access = where.access(PORT);
    require(store.isPresent() || !clipOptions.isGiven(), "--keep-days needs --store.");
    require(graceS >= 1 && graceS <= 3600, "--unwatched-after takes 1 to 3600 seconds.");
    Duration grace = Duration.ofSeconds(graceS);
    Duration clips = clipOptions.keep();
    Optional<Location> location = store.map(Location::of);
    KafkaAccess kafka =
        kafkaOptions.ifAllowed(
            kafkaOptions.connectToRead(Dashboard.TOPICS, console::warn),
            Permissions.toRead(List.of(Topic.QUESTIONS)),
            console::warn);
    try (var lifetime = new Lifetime()) {
      Optional<Dashboard.Keeping> keeping =
          location.isEmpty()
              ? Optional.empty()
              : Optional.of(
                  new Dashboard.Keeping(
                      lifetime.start(() -> Store.openOrWait(location.get())),
                      clips,
                      console::warn));
      console.result(
          lifetime
              .start(() -> new Dashboard(kafka, access, keeping, Optional::empty, grace))
              .address());
      if (access.token().isPresent()) {
        console.progress("Open it, and sign in with the token.");
      }
      Thread.sleep(Long.MAX_VALUE);
    }
  }
}
