package dozewatch.cli.command;

import dozewatch.cli.options.WebhookOptions;
import dozewatch.cli.output.Console;
import dozewatch.embedded.Lifetime;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.notifier.Notifier;
import dozewatch.notifier.Webhook;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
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
final class NotifyCommand extends Subcommand {
  @Mixin KafkaOptions kafkaOptions;

  @Option(
      names = "--webhook",
      required = true,
      paramLabel = "URL",
      description = "Gets each alert.")
  String url = "";

  @Mixin WebhookOptions posts;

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
    Webhook webhook = posts.webhook(url);
    KafkaAccess kafka = kafkaOptions.connectToRead(posts.topics(), console::warn);
    Notifier.Settings settings =
        posts.settings(
            webhook,
            group.orElse(WebhookOptions.group(kafka.prefix(), webhook)),
            fromStart
                ? Optional.empty()
                : Optional.of(Duration.ofMillis(System.currentTimeMillis() - startMs)));
    try (var lifetime = new Lifetime()) {
      lifetime.start(() -> new Notifier(kafka, settings, console::warn));
      console.progress(
          "Posting live alerts to %s. The group %s keeps the position."
              .formatted(webhook, settings.group()));
      Thread.sleep(Long.MAX_VALUE);
    }
  }
}
