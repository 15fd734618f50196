package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.ClipOptions;
import dozewatch.cli.options.WebhookOptions;
import dozewatch.cli.output.Console;
import dozewatch.depot.Authority;
import dozewatch.depot.Depot;
import dozewatch.depot.DepotFolder;
import dozewatch.depot.Disk;
import dozewatch.depot.Host;
import dozewatch.depot.Identity;
import dozewatch.depot.Retention;
import dozewatch.depot.Secrets;
import dozewatch.depot.SelfSigned;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.job.options.EstimatorOptions;
import dozewatch.job.options.ModelOptions;
import dozewatch.job.topology.JobSettings;
import dozewatch.notifier.Notifier;
import dozewatch.notifier.Webhook;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = {
      "Run a depot until Ctrl-C: Kafka, the job, the fleet page and its history.",
      "The same command goes on where it stopped."
    },
    footer = {"  dozewatch serve depot", "  dozewatch serve depot --host depot.example"})
final class ServeCommand extends Subcommand {
  private static final double KEEP_GB = 10;

  @Parameters(paramLabel = "DIR", description = "Holds all that the depot keeps.")
  Path path;

  @Option(
      names = "--host",
      paramLabel = "NAME",
      description =
          "Open the depot to others, who reach it by this name or address, with TLS and logins."
              + " Default: this machine alone, with neither.")
  Optional<String> hostName = Optional.empty();

  @Option(names = "--port", paramLabel = "N", description = "Of the page (default: 8470).")
  int port = DashboardCommand.PORT;

  @Option(names = "--kafka-port", paramLabel = "N", description = "For vehicles (default: 9092).")
  int kafkaPort = 9092;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "The host's certificate and its chain, as PEM. Default: one that it makes.")
  Optional<Path> certificate = Optional.empty();

  @Option(names = "--key", paramLabel = "FILE", description = "That certificate's key, as PEM.")
  Optional<Path> key = Optional.empty();

  @Option(
      names = "--keep-hours",
      paramLabel = "N",
      description = "Delete Kafka's records after this long (default: 48).")
  double keepHours = 48;

  @Option(
      names = "--keep-gb",
      paramLabel = "N",
      description = "Or sooner, beyond this size (default: 10, or half the disk if that is less).")
  Optional<Double> keepGb = Optional.empty();

  @Mixin ClipOptions clips;
  @Mixin ModelOptions models;
  @Mixin EstimatorOptions estimators;

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      description = "Gets each live alert. Default: $DOZEWATCH_WEBHOOK, for a secret URL.")
  Optional<String> url = Optional.empty();

  @Mixin WebhookOptions posts;

  @Override
  void run(Console console) throws Exception {
    Instant started = Instant.now();
    checkFlags();
    Host host = new Host(hostName.orElse(EmbeddedKafka.LOOPBACK));
    Optional<Identity> identity = usersIdentity(host);
    Optional<Webhook> webhook = webhook();
    Duration keepClips = clips.keep();
    JobSettings job = models.settings(estimators);
    models.placement();
    DepotFolder folder = DepotFolder.openOrCreate(path);
    try (var lifetime = new Lifetime()) {
      lifetime.start(folder::lock);
      host.requireFree("--port", port);
      host.requireFree("--kafka-port", kafkaPort);
      Optional<Authority> authority = Optional.empty();
      if (hostName.isPresent() && identity.isEmpty()) {
        identity = Optional.of(SelfSigned.of(folder, host));
        authority = Optional.of(new Authority(folder, identity.get(), InstantSource.system()));
      }
      var settings =
          new Depot.Settings(identity, authority, port, kafkaPort, job, retention(), keepClips);
      var depot = new Depot(folder, settings, lifetime, console);
      if (webhook.isPresent()) {
        Notifier.Settings posting =
            posts.settings(
                webhook.get(),
                WebhookOptions.group(depot.kafka().prefix(), webhook.get()),
                Optional.of(Duration.between(started, Instant.now())));
        lifetime.start(() -> new Notifier(depot.kafka(), posting, console::warn));
        console.progress("Posting live alerts to " + webhook.get() + ".");
      }
      List<String> advice =
          identity.isPresent()
              ? adviceWhenOpen(folder, identity.get(), authority)
              : adviceOnLoopback(host);
      String page = (identity.isPresent() ? "https://" : "http://") + host.withPort(port) + "/";
      depot.watch(
          () -> {
            console.result("Fleet page: " + page);
            advice.forEach(console::progress);
            console.progress("The depot is running. Ctrl-C stops it.");
          });
    }
  }

  private void checkFlags() {
    require(port != kafkaPort, "--port and --kafka-port must differ.");
    require(certificate.isPresent() == key.isPresent(), "--certificate and --key go together.");
    require(certificate.isEmpty() || hostName.isPresent(), "--certificate needs --host.");
    require(keepHours >= 1 && keepHours <= 87_600, "--keep-hours takes 1 to 87600.");
    require(
        keepGb.map(gb -> gb >= 0.1 && gb <= 100_000).orElse(true),
        "--keep-gb takes 0.1 to 100000.");
  }

  private Optional<Identity> usersIdentity(Host host) throws GeneralSecurityException {
    return certificate.isEmpty()
        ? Optional.empty()
        : Optional.of(Identity.read(host, certificate.get(), key.orElseThrow()));
  }

  private Optional<Webhook> webhook() {
    Optional<String> given = url.or(() -> Secrets.fromVariable("DOZEWATCH_WEBHOOK"));
    for (var option : Objects.requireNonNull(spec.mixins().get("posts")).options()) {
      require(
          given.isPresent() || !spec.commandLine().getParseResult().hasMatchedOption(option),
          option.longestName() + " needs --webhook.");
    }
    return given.map(posts::webhook);
  }

  private Retention retention() {
    double bytes =
        keepGb
            .map(gb -> gb * 1e9)
            .orElseGet(() -> Math.min(KEEP_GB * 1e9, new Disk(path).size() / 2.0));
    return new Retention(Duration.ofSeconds(Math.round(keepHours * 3600)), Math.round(bytes));
  }

  private List<String> adviceOnLoopback(Host host) {
    return List.of(
        "To see a simulated driver there, install the cab as docs/depot.md says, and run in a"
            + " clone:",
        "  dozewatch-cab demo --detector ./dozewatch --bootstrap-servers "
            + host.withPort(kafkaPort),
        "Only this machine can connect. For vehicles, start again with --host NAME.");
  }

  private List<String> adviceWhenOpen(
      DepotFolder folder, Identity identity, Optional<Authority> authority)
      throws GeneralSecurityException {
    return List.of(
        "Open it, and sign in with the text of " + folder.tokenFile() + ".",
        authority.isPresent()
            ? "On each desk, install %s as a trusted authority. Its SHA-256 fingerprint is %s."
                .formatted(authority.get().file(), authority.get().fingerprint())
            : "Its certificate has the SHA-256 fingerprint " + identity.fingerprint() + ".",
        "Vehicles send to " + identity.host().withPort(kafkaPort) + ".",
        "To let one in: dozewatch vehicle add " + path + " NAME");
  }
}
