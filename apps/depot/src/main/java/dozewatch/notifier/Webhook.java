package dozewatch.notifier;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.fleet.SessionKey;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The user's endpoint. Its path often is a secret, so its text has only the host. */
public final class Webhook {
  private static final String HMAC = "HmacSHA256";
  private static final int KEPT_OF_ANSWER = 1000;

  /** A Teams connector answers 200, and names its error in the text. */
  private static final Pattern TEAMS_ERROR = Pattern.compile("returned HTTP error (\\d{3})");

  /**
   * @param status 0 if there was no answer
   */
  record Answer(int status, String reason, long retryAfterMs) {}

  final PostFormat format;
  private final URI url;
  private final Optional<String> secret;
  private final Duration timeout;
  private final HttpClient client;

  public Webhook(String url, Optional<String> secret, Duration timeout, PostFormat format) {
    this.format = format;
    this.url = parse(url);
    this.secret = secret;
    this.timeout = timeout;
    require(!secret.map(String::isEmpty).orElse(false), "the webhook's secret is empty.");
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(timeout)
            .build();
  }

  private static URI parse(String text) {
    String advice =
        "--webhook takes an http:// or https:// address, with no login before the host.";
    try {
      var url = new URI(text);
      require(
          text.matches("(?i)https?://.*")
              && url.getHost() != null
              && url.getUserInfo() == null
              && url.getPort() <= 65_535,
          advice);
      return url;
    } catch (URISyntaxException e) {
      throw new BadInputException(advice);
    }
  }

  /** The same for the same address, and tells nothing of it. */
  public String fingerprint() {
    return HexFormat.of().toHexDigits(SessionKey.hash(url.toString()));
  }

  CompletableFuture<Answer> send(List<Post> posts) {
    byte[] body = format.body(posts).toString().getBytes(StandardCharsets.UTF_8);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/json")
            .header("X-Dozewatch-Event", posts.get(0).event())
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    secret.ifPresent(key -> request.header("X-Dozewatch-Signature", "sha256=" + sign(key, body)));
    var start = new StringBuilder();
    var exchange =
        client.sendAsync(
            request.build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                part ->
                    part.filter(unused -> start.length() < KEPT_OF_ANSWER)
                        .ifPresent(
                            bytes -> start.append(new String(bytes, StandardCharsets.UTF_8)))));
    // The request's own timeout would not cover an answer that never ends.
    return exchange
        .thenApply(response -> answer(response, start.toString()))
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(
            error -> {
              exchange.cancel(true);
              Throwable cause =
                  error instanceof CompletionException && error.getCause() != null
                      ? error.getCause()
                      : error;
              return new Answer(
                  0, cause.getClass().getSimpleName().replace("Exception", "") + " error", 0);
            });
  }

  private Answer answer(HttpResponse<Void> response, String body) {
    Matcher hidden = TEAMS_ERROR.matcher(body);
    int status =
        format == PostFormat.TEAMS && hidden.find()
            ? Integer.parseInt(hidden.group(1))
            : response.statusCode();
    return new Answer(
        status,
        "HTTP " + status + (status / 100 == 3 ? ", a redirect, which is not followed" : ""),
        response
                .headers()
                .firstValue("Retry-After")
                .filter(text -> text.matches("\\d{1,6}"))
                .map(Long::parseLong)
                .orElse(0L)
            * 1000);
  }

  private static String sign(String key, byte[] body) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(key.getBytes(StandardCharsets.UTF_8), HMAC));
      return HexFormat.of().formatHex(mac.doFinal(body));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return url.getHost();
  }
}
