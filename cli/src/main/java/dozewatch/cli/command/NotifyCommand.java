package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.embedded.Lifetime;
import dozewatch.cli.output.Console;
import dozewatch.dashboard.fleet.ResultFollower;
import dozewatch.dashboard.webhook.Notifier;
import dozewatch.dashboard.webhook.Webhook;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.Topic;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "notify",
    description = "Post each live alert to a webhook, until Ctrl-C.",
    footer = {
      "  dozewatch notify --bootstrap-servers localhost:9092 --webhook http://localhost:8080/hook",
      "  dozewatch notify --bootstrap-servers kafka:9092 --webhook URL --kind closed_6s"
          + " --unwatched-after 60"
    })
public final class NotifyCommand extends Subcommand {
  /** The job gives a silent session up after ten minutes. */
  private static final int MAX_UNWATCHED_S = 540;

  @Mixin KafkaOptions kafkaOptions;

  @Option(
      names = "--webhook",
      required = true,
      paramLabel = "URL",
      description = "Gets each alert as JSON.")
  String url = "";

  @Option(
      names = "--secret-file",
      paramLabel = "FILE",
      description = "Holds the key that signs each post. Default: $DOZEWATCH_WEBHOOK_SECRET.")
  Optional<Path> secretFile = Optional.empty();

  @Option(
      names = "--kind",
      split = ",",
      paramLabel = "KIND",
      description =
          "Some of eyes_closed, closed_3s, closed_6s, sleep_onset, signal_lost and cleared."
              + " Default: all.")
  Set<AlertKind> kinds = EnumSet.allOf(AlertKind.class);

  @Option(
      names = "--unwatched-after",
      paramLabel = "SECONDS",
      description = "Also report a driver who is unwatched for this long.")
  Optional<Integer> unwatchedS = Optional.empty();

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each post (default: 10).")
  int timeoutS = 10;

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description =
          "The consumer group that keeps the position. Default: PREFIX.notify. and a hash of the"
              + " URL.")
  Optional<String> group = Optional.empty();

  @Option(
      names = "--from-start",
      description = "On the first run, also post what the topic already holds.")
  boolean fromStart;

  @Override
  void run(Console console) throws Exception {
    long startMs =
        System.currentTimeMillis()
            - Math.min(ManagementFactory.getRuntimeMXBean().getUptime(), 5000);
    require(timeoutS >= 1 && timeoutS <= 300, "--timeout takes 1 to 300.");
    require(
        unwatchedS.map(s -> s >= 1 && s <= MAX_UNWATCHED_S).orElse(true),
        "--unwatched-after takes 1 to " + MAX_UNWATCHED_S + ".");
    Optional<String> secret =
        secretFile
            .map(file -> FileErrors.reading(file.toString(), () -> Files.readString(file)))
            .or(
                () ->
                    Optional.ofNullable(System.getenv("DOZEWATCH_WEBHOOK_SECRET"))
                        .filter(text -> !text.isEmpty()));
    var webhook =
        new Webhook(
            url,
            secret.map(text -> text.replace("\uFEFF", "").strip()),
            Duration.ofSeconds(timeoutS));
    KafkaAccess kafka =
        kafkaOptions.connectToRead(
            unwatchedS.isPresent() ? ResultFollower.TOPICS : List.of(Topic.ALERTS), console::warn);
    var settings =
        new Notifier.Settings(
            webhook,
            group.orElse(kafka.prefix() + ".notify." + webhook.fingerprint()),
            kinds,
            fromStart
                ? Optional.empty()
                : Optional.of(Duration.ofMillis(System.currentTimeMillis() - startMs)),
            unwatchedS.map(Duration::ofSeconds));
    try (var lifetime = new Lifetime()) {
      lifetime.start(() -> new Notifier(kafka, settings, console::warn));
      console.progress(
          "Posting live alerts to %s. The group %s keeps the position."
              .formatted(webhook, settings.group()));
      Thread.sleep(Long.MAX_VALUE);
    }
  }
}
