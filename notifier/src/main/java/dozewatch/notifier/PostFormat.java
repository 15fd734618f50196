package dozewatch.notifier;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What a webhook's service takes, and how often. */
public enum PostFormat {
  JSON(0),
  /** One message a second. */
  SLACK(1000),
  /** Four a second, but only 60 in half a minute. */
  TEAMS(500);

  final long gapMs;

  PostFormat(long gapMs) {
    this.gapMs = gapMs;
  }

  ObjectNode body(Post post) {
    return switch (this) {
      case JSON -> post.body();
      case SLACK -> slack(Sentence.of(post.body()));
      case TEAMS -> teams(Sentence.of(post.body()));
    };
  }

  /** Mentions and links need angle brackets. The outer text is for notifications. */
  private static ObjectNode slack(String sentence) {
    String text = sentence.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    ObjectNode message =
        JsonNodeFactory.instance.objectNode().put("text", text).put("mrkdwn", false);
    message
        .putArray("blocks")
        .addObject()
        .put("type", "section")
        .putObject("text")
        .put("type", "plain_text")
        .put("text", text)
        .put("emoji", false);
    return message;
  }

  /** An Adaptive Card. Unlike a TextBlock, a TextRun is not read as Markdown. */
  private static ObjectNode teams(String sentence) {
    ObjectNode message = JsonNodeFactory.instance.objectNode().put("type", "message");
    message
        .putArray("attachments")
        .addObject()
        .put("contentType", "application/vnd.microsoft.card.adaptive")
        .putNull("contentUrl")
        .putObject("content")
        .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
        .put("type", "AdaptiveCard")
        .put("version", "1.2")
        .putArray("body")
        .addObject()
        .put("type", "RichTextBlock")
        .putArray("inlines")
        .addObject()
        .put("type", "TextRun")
        .put("text", sentence);
    return message;
  }
}
