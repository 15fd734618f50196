package dozewatch.dashboard;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** Who may see the page. It shows health data, so beyond loopback that takes a token. */
public record Access(String host, int port, Optional<String> token, Optional<Tls> tls) {
  /**
   * @param authority in PEM form, if a desk must install it to trust the page
   */
  public record Tls(SSLContext context, Optional<String> authority) {}

  private static final String COOKIE = "dozewatch_token";

  /** The longest that browsers allow. */
  private static final Duration COOKIE_LASTS = Duration.ofDays(400);

  private static final Pattern PROXY_HEADER =
      Pattern.compile("(?i)via|forwarded|x-(forwarded|original)-.*|.*-(real|client|connecting)-ip");
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  /** No token has these, and a copy from a mail or a chat often does. */
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}\\p{Cf}]");

  public Access {
    require(port >= 0 && port <= 65_535, "--port takes 0 to 65535.");
    require(
        token.map(text -> text.matches("[\\w.~-]{16,512}")).orElse(true),
        "the token must be 16 or more letters, digits or -._~. `openssl rand -hex 16` makes one.");
    require(
        isLoopback(host) || token.isPresent(),
        "--host %s would show health data beyond this machine. Pass --token-file, or set DOZEWATCH_TOKEN."
            .formatted(host));
  }

  public Access(String host, int port, Optional<String> token) {
    this(host, port, token, Optional.empty());
  }

  Connector connector(Server server, HttpConfiguration http) {
    SslContextFactory.Server encryption = null;
    if (tls.isPresent()) {
      encryption = new SslContextFactory.Server();
      encryption.setSslContext(tls.get().context);
      // The browser checks the name, and on the depot itself that may be localhost.
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    var connector = new ServerConnector(server, encryption, new HttpConnectionFactory(http));
    connector.setHost(host);
    connector.setPort(port);
    return connector;
  }

  private static boolean isLoopback(String host) {
    try {
      return !host.isBlank() && InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new BadInputException("--host " + host + " is no known address.", e);
    }
  }

  /**
   * Returns whether the request has the token, if one is needed, and throws at what no token would
   * mend. Without one, the Host header is what stops a web page from rebinding its name to us.
   */
  boolean admits(Context request) {
    if (!List.of(HandlerType.GET, HandlerType.HEAD).contains(request.method())) {
      checkOrigin(request);
    }
    if (token.isEmpty()) {
      if (!LOOPBACK_HOST
          .matcher(Objects.requireNonNullElse(request.header("Host"), ""))
          .matches()) {
        throw new ForbiddenResponse("Open this page as localhost.");
      }
      if (seemsProxied(request)) {
        throw new ForbiddenResponse(
            "Behind a proxy, this page needs a token. Start it with --token-file.");
      }
      return true;
    }
    String bearer =
        Objects.requireNonNullElse(request.header("Authorization"), "")
            .replaceFirst("^Bearer ", "");
    return Stream.of(bearer, request.queryParam("token"), request.cookie(COOKIE))
        .filter(Objects::nonNull)
        .anyMatch(this::isToken);
  }

  /** Keeps an admitted browser signed in. Lax lets a link from another site open the page. */
  void remember(Context request) {
    boolean isSecure = tls.isPresent() || "https".equals(request.header("X-Forwarded-Proto"));
    token.ifPresent(
        text ->
            request.header(
                "Set-Cookie",
                "%s=%s; Max-Age=%s; HttpOnly; SameSite=Lax%s"
                    .formatted(
                        COOKIE, text, COOKIE_LASTS.toSeconds(), isSecure ? "; Secure" : "")));
  }

  /** A stock nginx adds no header and rewrites Host, but speaks HTTP/1.0, which no browser does. */
  private static boolean seemsProxied(Context request) {
    return request.protocol().equals("HTTP/1.0")
        || request.headerMap().keySet().stream().anyMatch(PROXY_HEADER.asMatchPredicate());
  }

  /**
   * Another site's page can send JSON only after a preflight, which nothing here allows. The
   * headers are a second lock.
   */
  private static void checkOrigin(Context request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    // Behind a proxy the Host may differ from the Origin, so the browser's own word comes first.
    boolean isOurs =
        site != null
            ? site.equals("same-origin")
            : origin == null
                || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"));
    if (!isOurs
        || !Objects.requireNonNullElse(request.contentType(), "")
            .matches("(?i)application/json\\s*(;.*)?")) {
      throw new ForbiddenResponse("Writes must be application/json, from this page.");
    }
  }

  private boolean isToken(String offered) {
    return MessageDigest.isEqual(
        BLANKS.matcher(offered).replaceAll("").getBytes(StandardCharsets.UTF_8),
        token.orElseThrow().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
