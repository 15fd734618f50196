package dozewatch.kafka;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;

/** The user's Kafka client properties, and keeping their secrets out of messages. */
public final class ClientConfig {
  private static final Pattern KEY =
      Pattern.compile("[a-z0-9_-]+(\\.[A-Za-z0-9_-]+)+|acks|retries");
  private static final Pattern SECRET_KEY =
      Pattern.compile(".*(password|secret|jaas|token|user\\.info|\\.key)\\b.*");
  private static final Pattern JAAS_WORD =
      Pattern.compile("required|username|password|org\\.apache\\..*");

  private ClientConfig() {}

  public static Map<String, String> read(Path file) {
    return read("--kafka-config", file);
  }

  static Map<String, String> read(String flag, Path file) {
    var properties = new Properties();
    try {
      String text = decode(Files.readAllBytes(file));
      properties.load(new StringReader(text.replace("\uFEFF", "")));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(flag + " " + file + " is not a readable properties file.");
    }
    Map<String, String> settings = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      // Kafka logs the keys that it does not know, and a stray line may be half a password.
      require(
          KEY.matcher(key).matches(),
          ("%s %s has a line that is no Kafka setting. A value that goes on in the next line needs"
                  + " a \\ at the line's end.")
              .formatted(flag, file));
      settings.put(key, properties.getProperty(key).strip());
    }
    return settings;
  }

  /** What is neither UTF-16 nor UTF-8 is Latin-1, as Kafka's own tools read it. */
  private static String decode(byte[] bytes) {
    if (bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
  }

  static String reason(Throwable error, Map<String, String> settings) {
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage() == null ? root.toString() : root.getMessage();
    if (root instanceof NoSuchFileException) {
      message += " does not exist";
    }
    return redact(message, settings).replaceFirst("\\.$", "");
  }

  /** Word by word, since Kafka quotes the piece of a login that it cannot parse. */
  static String redact(String message, Map<String, String> settings) {
    List<String> secrets =
        settings.entrySet().stream()
            .filter(setting -> SECRET_KEY.matcher(setting.getKey()).matches())
            .flatMap(setting -> Arrays.stream(setting.getValue().split("[\\s\"'=;]+")))
            .filter(word -> !JAAS_WORD.matcher(word).matches())
            .flatMap(word -> Arrays.stream((word + " " + word.replaceAll("\\W", " ")).split(" ")))
            .filter(word -> !word.isEmpty())
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    String redacted = message;
    for (String secret : secrets) {
      redacted =
          redacted.replaceAll("(?<!\\p{Alnum})" + Pattern.quote(secret) + "(?!\\p{Alnum})", "***");
    }
    return redacted;
  }
}
