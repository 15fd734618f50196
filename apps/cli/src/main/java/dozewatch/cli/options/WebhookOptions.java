package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.depot.Secrets;
import dozewatch.fleet.ResultFollower;
import dozewatch.notifier.Notifier;
import dozewatch.notifier.PostFormat;
import dozewatch.notifier.Webhook;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Option;

/** What is posted to a webhook, and how. */
public final class WebhookOptions {
  /** The job gives a silent session up after ten minutes. */
  private static final int MAX_UNWATCHED_S = 540;

  @Option(
      names = "--format",
      paramLabel = "json|slack|teams",
      description = "The alert's JSON, or one sentence for that chat service (default: json).")
  PostFormat format = PostFormat.JSON;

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

  public Webhook webhook(String url) {
    require(timeoutS >= 1 && timeoutS <= 300, "--timeout takes 1 to 300.");
    require(
        unwatchedS.map(s -> s >= 1 && s <= MAX_UNWATCHED_S).orElse(true),
        "--unwatched-after takes 1 to " + MAX_UNWATCHED_S + ".");
    return new Webhook(
        url,
        Secrets.read(secretFile, "DOZEWATCH_WEBHOOK_SECRET"),
        Duration.ofSeconds(timeoutS),
        format);
  }

  public List<Topic> topics() {
    return unwatchedS.isPresent() ? ResultFollower.TOPICS : List.of(Topic.ALERTS);
  }

  public static String group(String prefix, Webhook webhook) {
    return prefix + ".notify." + webhook.fingerprint();
  }

  public Notifier.Settings settings(
      Webhook webhook, String group, Optional<Duration> firstLookBack) {
    return new Notifier.Settings(
        webhook, group, kinds, firstLookBack, unwatchedS.map(Duration::ofSeconds));
  }
}
