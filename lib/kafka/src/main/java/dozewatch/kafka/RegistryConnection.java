package dozewatch.kafka;

import static dozewatch.detection.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.detection.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * HTTP to a schema registry, with the settings that Confluent's clients take for logins and TLS.
 */
public final class RegistryConnection implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String FLAG = "--schema-registry-config";
  private static final String LOGIN = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final int TIMEOUT_MS = 5000;
  private static final int MAX_ANSWER_BYTES = 4 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<String> urls;
  private final Map<String, String> settings = new HashMap<>();

  /**
   * @param urls separated by commas, and tried in turn
   */
  public RegistryConnection(String urls, Optional<Path> config) {
    require(
        !urls.contains("@"),
        "--schema-registry takes no login, since a flag shows in the process list. Put "
            + LOGIN
            + "=NAME:PASSWORD into the file of "
            + FLAG
            + ".");
    this.urls =
        Stream.of(urls.split(",", -1)).map(url -> url.strip().replaceFirst("/+$", "")).toList();
    require(
        this.urls.stream().allMatch(RegistryConnection::isUrl),
        "--schema-registry takes a URL such as http://registry:8081.");
    config.ifPresent(file -> ClientConfig.read(FLAG, file).forEach(this::set));
    require(
        !(settings.containsKey(LOGIN) && settings.containsKey(TOKEN)),
        FLAG + " takes " + LOGIN + " or " + TOKEN + ", not both.");
    require(
        settings.getOrDefault(LOGIN, ":").contains(":"),
        FLAG + ": " + LOGIN + " takes NAME:PASSWORD.");
    require(
        settings.getOrDefault(TOKEN, "-").matches("\\p{Graph}+"),
        FLAG + ": " + TOKEN + " takes the token alone.");
  }

  private static boolean isUrl(String text) {
    try {
      return text.matches("https?://[^?#]+") && URI.create(text).getRawAuthority() != null;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private void set(String given, String value) {
    String key = given.replaceFirst("^schema\\.registry\\.", "");
    if (key.equals("ssl.ca.location")) {
      settings.putAll(Map.of("ssl.truststore.type", "PEM", "ssl.truststore.location", value));
    } else if (key.equals(LOGIN) || key.equals(TOKEN) || tlsSettings().names().contains(key)) {
      settings.put(key, value);
    } else {
      require(
          key.equals("url") || value.matches("USER_INFO|STATIC_TOKEN"),
          "%s cannot use %s. It takes %s, %s, and Kafka's ssl.* settings."
              .formatted(FLAG, given, LOGIN, TOKEN));
    }
  }

  private static ConfigDef tlsSettings() {
    return new ConfigDef().withClientSslSupport();
  }

  /** A POST if there is a body. Empty if the registry says that it has no such thing. */
  Optional<JsonNode> call(String path, @Nullable JsonNode body) {
    String failure = "";
    for (String url : urls) {
      try {
        return exchange(url, path, body);
      } catch (IOException e) {
        // A handshake that is cut off says nothing of the settings.
        if (e instanceof SSLException
            && !(e.getCause() instanceof EOFException || e.getCause() instanceof SocketException)) {
          throw new BadInputException(
              "cannot use the schema registry at %s: %s. Check %s."
                  .formatted(url, reason(e), FLAG));
        }
        failure = e instanceof UnknownHostException ? "the name is unknown" : reason(e);
      }
    }
    throw new UnreachableException(
        "no answer from the schema registry at %s: %s. Check --schema-registry."
            .formatted(this, failure));
  }

  private Optional<JsonNode> exchange(String url, String path, @Nullable JsonNode body)
      throws IOException {
    HttpURLConnection http = open(url + path);
    try {
      if (body != null) {
        http.setDoOutput(true);
        http.setRequestProperty("Content-Type", "application/vnd.schemaregistry.v1+json");
        JSON.writeValue(http.getOutputStream(), body);
      }
      int status = http.getResponseCode();
      JsonNode answer = json(status < 400 ? http.getInputStream() : http.getErrorStream());
      String said = ("HTTP " + status + " " + answer.path("message").asText()).strip();
      if (status >= 500 || status == 429) {
        throw new IOException(said);
      } else if (status == 200 && answer.isContainerNode()) {
        return Optional.of(answer);
      } else if (status == 404 && answer.path("error_code").asInt() / 100 == 404) {
        return Optional.empty();
      } else if (status < 400 || status == 404 || status == 405) {
        throw notARegistry();
      }
      throw new BadInputException(
          "the schema registry at %s refuses %s: %s.%s"
              .formatted(
                  url,
                  path,
                  plain(said),
                  status == 401 || status == 403 ? " Check " + FLAG + "." : ""));
    } finally {
      http.disconnect();
    }
  }

  private HttpURLConnection open(String url) throws IOException {
    var http = (HttpURLConnection) URI.create(url).toURL().openConnection();
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(TIMEOUT_MS);
    // The login must not follow a redirect.
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
    if (settings.containsKey(LOGIN)) {
      byte[] login = settings.get(LOGIN).getBytes(StandardCharsets.UTF_8);
      http.setRequestProperty(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    } else if (settings.containsKey(TOKEN)) {
      http.setRequestProperty("Authorization", "Bearer " + settings.get(TOKEN));
    }
    if (http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(sockets());
    }
    return http;
  }

  /** By Kafka's own code, so that the same stores and settings work for both. */
  private SSLSocketFactory sockets() throws SSLException {
    try (var tls = new DefaultSslEngineFactory()) {
      tls.configure(tlsSettings().parse(settings));
      return tls.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new SSLException(e);
    }
  }

  private static JsonNode json(@Nullable InputStream stream) throws IOException {
    byte[] bytes = stream == null ? new byte[0] : stream.readNBytes(MAX_ANSWER_BYTES);
    try {
      return JSON.readTree(bytes);
    } catch (IOException e) {
      return JSON.missingNode();
    }
  }

  BadInputException notARegistry() {
    return new BadInputException(
        this
            + " does not answer as a schema registry with Confluent's API. Check"
            + " --schema-registry; Apicurio's has a path such as /apis/ccompat/v6.");
  }

  private String reason(Throwable error) {
    return plain(ClientConfig.reason(error, settings));
  }

  private String plain(String message) {
    String line = ClientConfig.redact(message, settings).replaceAll("\\s*\\p{Cntrl}\\s*", " ");
    return line.substring(0, Math.min(line.length(), 300)).replaceFirst("\\.$", "");
  }

  /** Leaves the settings out, since they hold passwords. */
  @Override
  public String toString() {
    return String.join(",", urls);
  }
}
