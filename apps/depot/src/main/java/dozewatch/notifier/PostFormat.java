package dozewatch.notifier;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** What a webhook's service takes, and how often. */
public enum PostFormat {
  JSON(0),
  /** One message a second. */
  SLACK(1000),
  /** A workflow posts 25 cards in 300 s, and drops more without a word to the sender. */
  TEAMS(12_100);

  /** Teams takes 28 kB, which leaves room for two bytes a character. */
  private static final int MAX_CARD_CHARS = 12_000;

  final long gapMs;

  PostFormat(long gapMs) {
    this.gapMs = gapMs;
  }

  /** Posts of one queue keep their order, and can go in one message. */
  String queueOf(Post post) {
    return this == TEAMS ? "" : post.subject();
  }

  /** The first posts of a queue, as many as one message holds. */
  List<Post> fitting(Stream<Post> upcoming) {
    if (this != TEAMS) {
      return upcoming.limit(1).toList();
    }
    List<Post> fitting = new ArrayList<>();
    int chars = 0;
    for (Iterator<Post> posts = upcoming.iterator(); posts.hasNext(); ) {
      Post post = posts.next();
      chars += line(post).toString().length();
      if (chars > MAX_CARD_CHARS && !fitting.isEmpty()) {
        break;
      }
      fitting.add(post);
    }
    return fitting;
  }

  ObjectNode body(List<Post> posts) {
    return switch (this) {
      case JSON -> posts.get(0).body();
      case SLACK -> slack(Sentence.of(posts.get(0).body()));
      case TEAMS -> card(posts);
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

  private static ObjectNode card(List<Post> posts) {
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
        .addAll(posts.stream().map(PostFormat::line).toList());
    return message;
  }

  /** Unlike a TextBlock, a TextRun is not read as Markdown. */
  private static ObjectNode line(Post post) {
    ObjectNode block = JsonNodeFactory.instance.objectNode().put("type", "RichTextBlock");
    block
        .putArray("inlines")
        .addObject()
        .put("type", "TextRun")
        .put("text", Sentence.of(post.body()));
    return block;
  }
}
