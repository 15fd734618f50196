package dozewatch.dashboard;

import static dozewatch.dashboard.Requests.JSON;
import static dozewatch.dashboard.Requests.number;
import static dozewatch.dashboard.Requests.text;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.dashboard.fleet.Acknowledgement;
import dozewatch.dashboard.fleet.FleetView;
import dozewatch.dashboard.fleet.ResultFollower;
import dozewatch.dashboard.fleet.SessionKey;
import dozewatch.dashboard.fleet.TraceFollower;
import dozewatch.dashboard.fleet.Worker;
import dozewatch.dashboard.recorder.Recorder;
import dozewatch.dashboard.store.Store;
import dozewatch.detection.BadInputException;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jdbi.v3.core.JdbiException;

/**
 * Serves the fleet page. Each browser has its own thread, which sends the view as it stands and
 * queues nothing; so a slow one only gets fewer updates.
 */
public final class Dashboard implements AutoCloseable {
  public static final List<Topic> TOPICS = ResultFollower.TOPICS;

  public static final Duration KEEP_CLIPS = Duration.ofDays(30);

  private static final long FLEET_EVERY_MS = 300;
  private static final int MAX_ROWS = 5000;
  private static final int MAX_NOTE = 500;

  /** Where the history goes, and for how long its clips stay. */
  public record Keeping(Store store, Duration clips, Consumer<String> warnings) {}

  record Update(
      @JsonUnwrapped FleetView.Page page, boolean hasStore, boolean storeFails, String trouble) {}

  private final Semaphore fleetStreams = new Semaphore(100);
  private final Semaphore traceStreams = new Semaphore(32);
  private final FleetView view = new FleetView();
  private final KafkaAccess kafka;
  private final Access access;
  private final Supplier<Optional<String>> trouble;
  private final ResultFollower follower;
  private final Optional<Recorder> recorder;
  private final Javalin server;
  private volatile boolean closed;

  public Dashboard(KafkaAccess kafka, Access access, Optional<Keeping> keeping) {
    this(kafka, access, keeping, Optional::empty);
  }

  /**
   * @param trouble what else is wrong, for the page's banner
   */
  public Dashboard(
      KafkaAccess kafka,
      Access access,
      Optional<Keeping> keeping,
      Supplier<Optional<String>> trouble) {
    this.trouble = trouble;
    this.kafka = kafka;
    this.access = access;
    recorder =
        keeping.map(kept -> new Recorder(kafka, kept.store, kept.clips, view, kept.warnings));
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.jetty.addConnector(access::connector);
              config.routes.before(this::guard);
              routeFleet(config.routes);
              keeping.ifPresent(kept -> routeHistory(config.routes, kept.store));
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
    serve(routes, "/", "text/html", Assets.html("fleet"));
    serve(routes, "/fleet.js", "text/javascript", Assets.script("desk", "alarms", "fleet"));
    serve(routes, "/style.css", "text/css", Assets.style());
    routes.get("/events/fleet", this::streamFleet);
    routes.get("/events/trace", this::streamTrace);
    routes.post("/api/acknowledgements", this::acknowledge);
  }

  private static void routeHistory(RoutesConfig routes, Store store) {
    for (String page : List.of("history", "review")) {
      serve(routes, "/" + page, "text/html", Assets.html(page));
      serve(routes, "/" + page + ".js", "text/javascript", Assets.script("desk", page));
    }
    var history = new HistoryRoutes(store);
    routes.get("/api/history", history::history);
    routes.get("/api/review", history::review);
    routes.post("/api/verdicts", history::judge);
    routes.exception(
        JdbiException.class,
        (error, request) ->
            request.status(HttpStatus.SERVICE_UNAVAILABLE).result("The store does not answer."));
  }

  private static void serve(RoutesConfig routes, String path, String type, String content) {
    routes.get(path, request -> request.contentType(type + "; charset=utf-8").result(content));
  }

  private void acknowledge(Context request) throws IOException {
    JsonNode body = Requests.body(request);
    String note = body.path("note").asText("").strip();
    if (note.length() > MAX_NOTE) {
      throw new BadRequestResponse("A note takes up to " + MAX_NOTE + " characters.");
    }
    long nowMs = System.currentTimeMillis();
    List<Acknowledgement> made =
        body.has("upTo")
            ? view.acknowledgeAll(
                body.path("upTo").asLong(), body.path("replays").asBoolean(), note, nowMs)
            : view.acknowledge(Requests.dozeId(body.path("doze").asText()), note, nowMs);
    recorder.ifPresent(kept -> kept.acknowledge(made));
    Requests.answer(request, Map.of("acknowledged", made.size()));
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
    access.check(request);
  }

  private void streamFleet(Context request) throws Exception {
    String search = text(request, "search");
    int rows = (int) Math.max(1, Math.min(MAX_ROWS, number(request, "rows", 100)));
    limited(
        fleetStreams,
        request,
        () ->
            stream(
                request,
                FLEET_EVERY_MS,
                () ->
                    new Update(
                        view.page(
                            search, rows, Requests.replays(request), System.currentTimeMillis()),
                        recorder.isPresent(),
                        recorder.map(Recorder::isFailing).orElse(false),
                        trouble.get().orElse(""))));
  }

  private void streamTrace(Context request) throws Exception {
    var key =
        new SessionKey(
            text(request, "subject"), text(request, "session"), number(request, "startMs", 0));
    limited(
        traceStreams,
        request,
        () -> {
          try (var traces = new TraceFollower(kafka, key)) {
            stream(request, 0, () -> Map.of("pieces", traces.next(), "judged", view.judged(key)));
          }
        });
  }

  private static void limited(Semaphore places, Context request, Worker.Work work)
      throws Exception {
    if (!places.tryAcquire()) {
      request.status(HttpStatus.SERVICE_UNAVAILABLE).result("Too many browsers are connected.");
      return;
    }
    try {
      work.run();
    } finally {
      places.release();
    }
  }

  /** Server-sent events, until the browser leaves. JSON has no raw line breaks to end one early. */
  private void stream(Context request, long pauseMs, Callable<Object> next) throws Exception {
    request.res().setContentType("text/event-stream; charset=utf-8");
    request.res().setHeader("X-Accel-Buffering", "no");
    OutputStream out = request.res().getOutputStream();
    try {
      while (!closed) {
        out.write(
            ("data: " + JSON.writeValueAsString(next.call()) + "\n\n")
                .getBytes(StandardCharsets.UTF_8));
        out.flush();
        Thread.sleep(pauseMs);
      }
    } catch (IOException browserLeft) {
      return;
    }
  }

  @Override
  public void close() {
    closed = true;
    server.stop();
    follower.close();
    recorder.ifPresent(Recorder::close);
  }
}
