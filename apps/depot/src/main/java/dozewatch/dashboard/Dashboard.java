package dozewatch.dashboard;

import dozewatch.dashboard.recorder.Recorder;
import dozewatch.dashboard.store.Store;
import dozewatch.detection.BadInputException;
import dozewatch.fleet.FleetView;
import dozewatch.fleet.ResultFollower;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.javalin.http.UnauthorizedResponse;
import io.javalin.util.JavalinException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.LoggerFactory;

/** Serves the desk's page: the live fleet and, with a store, its history and review. */
public final class Dashboard implements AutoCloseable {
  public static final List<Topic> TOPICS = ResultFollower.TOPICS;
  public static final Duration GRACE = FleetView.GRACE;
  public static final Duration KEEP_CLIPS = Duration.ofDays(30);

  /** A person opens these, and is asked for the token there. */
  private static final Set<String> PAGES = Set.of("/", "/history", "/review");

  /** What the sign-in page needs, and so takes no token. */
  private static final Set<String> PUBLIC = Set.of("/style.css", "/sign-in.js", "/authority.crt");

  /** Where the history goes, and for how long its clips stay. */
  public record Keeping(Store store, Duration clips, Consumer<String> warnings) {}

  private final Access access;
  private final Optional<String> authority;
  private final String signIn;
  private final ResultFollower follower;
  private final Optional<Recorder> recorder;
  private final LiveRoutes live;
  private final Javalin server;

  public Dashboard(KafkaAccess kafka, Access access, Optional<Keeping> keeping) {
    this(kafka, access, keeping, Optional::empty, GRACE);
  }

  /**
   * @param trouble what else is wrong, for the page's banner
   * @param grace how long a driver may be unwatched before that sounds
   */
  public Dashboard(
      KafkaAccess kafka,
      Access access,
      Optional<Keeping> keeping,
      Supplier<Optional<String>> trouble,
      Duration grace) {
    this.access = access;
    authority = access.tls().flatMap(Access.Tls::authority);
    signIn =
        Assets.html("sign-in")
            .replace("{{authority}}", authority.isPresent() ? Assets.own("authority.html") : "");
    var view = new FleetView(grace);
    recorder =
        keeping.map(kept -> new Recorder(kafka, kept.store, kept.clips, view, kept.warnings));
    live = new LiveRoutes(kafka, view, recorder, trouble);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.jetty.addConnector(access::connector);
              config.routes.before(this::guard);
              routeFleet(config.routes);
              keeping.ifPresent(
                  kept -> routeHistory(config.routes, kept.store, recorder.orElseThrow()));
            });
    try {
      server.start();
    } catch (JavalinException e) {
      recorder.ifPresent(Recorder::close);
      throw new BadInputException(
          "cannot listen on " + access + ". Pass another --port or --host.", e);
    }
    follower = new ResultFollower(kafka, view, keeping.isPresent());
  }

  private void routeFleet(RoutesConfig routes) {
    serve(routes, "/", "text/html", Assets.html("desk"));
    serve(routes, "/fleet.js", "text/javascript", Assets.deskScript());
    serve(routes, "/tick.js", "text/javascript", Assets.own("tick.js"));
    serve(
        routes,
        "/sign-in.js",
        "text/javascript",
        Assets.own("token-form.js") + Assets.own("sign-in.js"));
    serve(routes, "/style.css", "text/css", Assets.style());
    authority.ifPresent(pem -> serve(routes, "/authority.crt", "application/x-pem-file", pem));
    routes.get("/api/fleet", live::fleet);
    routes.get("/api/trace", live::trace);
    routes.get("/events/fleet", live::streamFleet);
    routes.get("/events/trace", live::streamTrace);
    routes.post("/api/acknowledgements", live::acknowledge);
  }

  private static void routeHistory(RoutesConfig routes, Store store, Recorder recorder) {
    for (String view : List.of("history", "review")) {
      serve(routes, "/" + view, "text/html", Assets.html("desk"));
      serve(routes, "/" + view + ".js", "text/javascript", Assets.deskScript());
    }
    var history = new HistoryRoutes(store);
    routes.get("/api/history", whileUp(recorder, history::history));
    routes.get("/api/history.csv", whileUp(recorder, history::csv));
    routes.get("/api/review", whileUp(recorder, history::review));
    routes.post("/api/verdicts", whileUp(recorder, history::judge));
  }

  /** Requests that hung with the store would use up the connections that Acknowledge needs. */
  private static Handler whileUp(Recorder recorder, Handler handler) {
    return request -> {
      try {
        if (recorder.storeAnswers()) {
          handler.handle(request);
          return;
        }
      } catch (JdbiException e) {
        LoggerFactory.getLogger(Dashboard.class).warn("The store failed at {}", request.path());
      }
      request.status(HttpStatus.SERVICE_UNAVAILABLE).result("The store does not answer.");
    };
  }

  private static void serve(RoutesConfig routes, String path, String type, String content) {
    routes.get(path, request -> request.contentType(type + "; charset=utf-8").result(content));
  }

  /** Never with the token, since this gets printed. */
  public String address() {
    String host = access.host().contains(":") ? "[" + access.host() + "]" : access.host();
    return (access.tls().isPresent() ? "https://" : "http://") + host + ":" + server.port() + "/";
  }

  private void guard(Context request) {
    request.header(
        "Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'");
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Referrer-Policy", "no-referrer");
    request.header("Cache-Control", "no-store");
    boolean isPage = PAGES.contains(request.path());
    if (access.admits(request)) {
      if (isPage || request.queryParam("token") != null) {
        access.remember(request);
      }
    } else if (isPage) {
      request
          .status(HttpStatus.UNAUTHORIZED)
          .contentType("text/html; charset=utf-8")
          .result(signIn)
          .skipRemainingHandlers();
    } else if (!PUBLIC.contains(request.path())) {
      throw new UnauthorizedResponse(
          "This takes the page's token. Sign in, or send it as a Bearer.");
    }
  }

  @Override
  public void close() {
    live.close();
    server.stop();
    follower.close();
    recorder.ifPresent(Recorder::close);
  }
}
