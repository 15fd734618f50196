package dozewatch.dashboard;

import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.detection.BadInputException;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * Serves the fleet page. Each browser has its own thread, which sends the view as it stands and
 * queues nothing; so a slow one only gets fewer updates.
 */
public final class Dashboard implements AutoCloseable {
  public static final List<Topic> TOPICS =
      Stream.concat(ResultFollower.TOPICS.stream(), Stream.of(Topic.SAMPLES)).toList();

  private static final long FLEET_EVERY_MS = 300;
  private static final int MAX_ROWS = 5000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Semaphore fleetStreams = new Semaphore(100);
  private final Semaphore traceStreams = new Semaphore(32);
  private final FleetView view = new FleetView();
  private final KafkaAccess kafka;
  private final Access access;
  private final Thread follower;
  private final Javalin server;
  private volatile boolean closed;

  public Dashboard(KafkaAccess kafka, Access access) {
    this.kafka = kafka;
    this.access = access;
    String html = Assets.html("fleet");
    String script = Assets.script("fleet");
    String style = Assets.style();
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.routes.before(this::guard);
              config.routes.get(
                  "/", request -> request.contentType("text/html; charset=utf-8").result(html));
              config.routes.get(
                  "/fleet.js",
                  request -> request.contentType("text/javascript; charset=utf-8").result(script));
              config.routes.get(
                  "/style.css",
                  request -> request.contentType("text/css; charset=utf-8").result(style));
              config.routes.get("/events/fleet", this::streamFleet);
              config.routes.get("/events/trace", this::streamTrace);
            });
    try {
      server.start(access.host(), access.port());
    } catch (JavalinException e) {
      throw new BadInputException(
          "cannot listen on " + access + ". Pass another --port or --host.", e);
    }
    follower = new Thread(new ResultFollower(kafka, view), "dozewatch-dashboard");
    follower.setDaemon(true);
    follower.start();
  }

  /** Never with the token, since this gets printed. */
  public String address() {
    String host = access.host().contains(":") ? "[" + access.host() + "]" : access.host();
    return "http://" + host + ":" + server.port() + "/";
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
                () -> view.page(search, rows, System.currentTimeMillis())));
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

  private interface Work {
    void run() throws Exception;
  }

  private static void limited(Semaphore places, Context request, Work work) throws Exception {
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

  private static String text(Context request, String name) {
    return Objects.requireNonNullElse(request.queryParam(name), "");
  }

  private static long number(Context request, String name, long otherwise) {
    return text(request, name).matches("-?\\d{1,18}")
        ? Long.parseLong(text(request, name))
        : otherwise;
  }

  @Override
  public void close() {
    closed = true;
    follower.interrupt();
    server.stop();
  }
}
