package dozewatch.notifier;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.detection.PlainText;

/** A post in plain words. It has its time, since a chat may get it late. */
final class Sentence {
  private Sentence() {}

  static String of(JsonNode post) {
    // An alert comes a little after what it tells of.
    double sinceS = post.path("at").asDouble() - post.path("sd").asDouble();
    String news =
        switch (post.path("kind").asText()) {
          case "EYES_CLOSED" -> "has shut their eyes";
          case "CLOSED_3S", "CLOSED_6S" -> "has had their eyes shut for " + (long) sinceS + " s";
          case "SLEEP_ONSET" -> "is falling asleep";
          case "SIGNAL_LOST" -> "had their eyes shut when the signal was lost";
          case "CLEARED" ->
              post.path("end_reason").asText().matches("EYES_OPENED|OPENING_INFERRED")
                  ? "has opened their eyes within " + (long) Math.ceil(sinceS) + " s"
                  : "was not seen to open their eyes before the signal ended";
          case "UNWATCHED" -> "has not been watched for " + post.path("unwatched_s") + " s";
          case "WATCHED_AGAIN" -> "is watched again";
          case "SESSION_ENDED" -> "has ended a drive that was not being watched";
          default -> "has an alert";
        };
    String time = post.path("at_utc").asText().replaceFirst(".*T([\\d:]{8}).*", "$1");
    return "%s %s (%s UTC)."
        .formatted(PlainText.printable(post.path("subject").asText()), news, time);
  }
}
