package dozewatch.dashboard;

import static dozewatch.dashboard.Requests.JSON;
import static dozewatch.dashboard.Requests.number;
import static dozewatch.dashboard.Requests.text;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.dashboard.recorder.Recorder;
import dozewatch.dashboard.store.Trends;
import dozewatch.fleet.Driver;
import dozewatch.fleet.FleetView;
import dozewatch.fleet.RecentQuestions;
import dozewatch.fleet.SessionKey;
import dozewatch.fleet.Traces;
import dozewatch.kafka.KafkaAccess;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The live view and its alarms. Nothing here waits for Kafka or the store, but for the answer to an
 * acknowledgement, whose alarm is silent by then. The page asks again and again, since a browser
 * has only six connections for all its tabs; programs can take streams.
 */
final class LiveRoutes implements AutoCloseable {
  private static final long STREAM_EVERY_MS = 300;
  private static final int MAX_STREAMS = 132;
  private static final int MAX_ROWS = 5000;
  private static final int MAX_NOTE = 500;
  private static final int MAX_NAME = 60;

  record Update(
      @JsonUnwrapped FleetView.Page page,
      boolean hasStore,
      boolean storeFails,
      String trouble,
      List<Trends.Tired> breaks) {}

  record Trace(
      List<Traces.Piece> pieces,
      FleetView.Judged judged,
      Driver.@Nullable Row driver,
      List<RecentQuestions.Asked> questions,
      SessionKey key) {}

  record Receipt(int acknowledged, int recorded, boolean stored) {}

  private final Semaphore streams = new Semaphore(MAX_STREAMS);
  private final FleetView view;
  private final Traces traces;
  private final Optional<Recorder> recorder;
  private final Supplier<Optional<String>> trouble;
  private volatile boolean closed;

  LiveRoutes(
      KafkaAccess kafka,
      FleetView view,
      Optional<Recorder> recorder,
      Supplier<Optional<String>> trouble) {
    this.view = view;
    this.recorder = recorder;
    this.trouble = trouble;
    traces = new Traces(kafka);
  }

  void fleet(Context request) throws IOException {
    Requests.answer(request, update(request));
  }

  void streamFleet(Context request) throws InterruptedException {
    stream(request, () -> update(request));
  }

  private Update update(Context request) {
    int rows = (int) Math.max(1, Math.min(MAX_ROWS, number(request, "rows", 100)));
    Predicate<String> search = Requests.search(request);
    Predicate<String> name = Requests.name(request);
    return new Update(
        view.page(
            key -> name.test(key.subject()) && search.test(key.subject() + " " + key.session()),
            rows,
            Requests.replays(request),
            System.currentTimeMillis()),
        recorder.isPresent(),
        recorder.map(Recorder::isFailing).orElse(false),
        trouble.get().orElse(""),
        recorder.map(Recorder::breaks).orElse(List.of()));
  }

  void trace(Context request) throws IOException {
    SessionKey named = session(request);
    SessionKey key =
        text(request, "follow").equals("true")
            ? view.carrierOf(named, System.currentTimeMillis())
            : named;
    Requests.answer(request, traceAfter(key, number(request, "afterMs", -1000) / 1000.0));
  }

  void streamTrace(Context request) throws InterruptedException {
    var sentS = new AtomicReference<>(-1.0);
    stream(
        request,
        () -> {
          Trace trace = traceAfter(session(request), Objects.requireNonNull(sentS.get()));
          trace.pieces.forEach(piece -> sentS.set(piece.fromS()));
          return trace;
        });
  }

  private static SessionKey session(Context request) {
    return new SessionKey(
        text(request, "subject"), text(request, "session"), number(request, "startMs", 0));
  }

  private Trace traceAfter(SessionKey key, double afterS) {
    return new Trace(
        traces
            .after(key, afterS)
            .orElseThrow(() -> new ServiceUnavailableResponse("Too many traces are open.")),
        view.judged(key),
        view.row(key, System.currentTimeMillis()).orElse(null),
        view.questions(key),
        key);
  }

  void acknowledge(Context request) throws IOException {
    JsonNode body = Requests.body(request);
    var by = new FleetView.Dispatcher(field(body, "name", MAX_NAME), field(body, "note", MAX_NOTE));
    FleetView.Acknowledged done = acknowledge(body, by, System.currentTimeMillis());
    boolean isStored = recorder.map(kept -> kept.acknowledge(done.records())).orElse(false);
    Requests.answer(request, new Receipt(done.silenced(), done.records().size(), isStored));
  }

  private FleetView.Acknowledged acknowledge(JsonNode body, FleetView.Dispatcher by, long nowMs) {
    if (body.has("unwatchedAtMs")) {
      return view.pauseUnwatched(body.path("unwatchedAtMs").asLong(), by, nowMs);
    }
    if (body.has("close")) {
      return view.close(Requests.dozeId(body.path("close").asText()), by, nowMs);
    }
    if (body.has("upTo")) {
      return view.acknowledgeAll(
          body.path("upTo").asLong(), body.path("replays").asBoolean(), by, nowMs);
    }
    Map<Long, Double> seenSByDoze = new HashMap<>();
    for (JsonNode seen : body.path("dozes").isArray() ? body.path("dozes") : List.of(body)) {
      seenSByDoze.put(
          Requests.dozeId(seen.path("doze").asText()),
          seen.path("seenS").asDouble(Double.MAX_VALUE));
    }
    return view.acknowledge(seenSByDoze, by, nowMs);
  }

  private static String field(JsonNode body, String name, int maxLength) {
    String text = body.path(name).asText("").strip();
    if (text.length() > maxLength) {
      throw new BadRequestResponse("A " + name + " takes up to " + maxLength + " characters.");
    }
    return text;
  }

  /**
   * Server-sent events, until the reader leaves. Nothing is queued, so a slow one only gets fewer.
   * JSON has no raw line breaks to end one early.
   */
  private void stream(Context request, Supplier<Object> next) throws InterruptedException {
    if (!streams.tryAcquire()) {
      throw new ServiceUnavailableResponse("Too many streams are open.");
    }
    try {
      Object event = next.get();
      request.res().setContentType("text/event-stream; charset=utf-8");
      request.res().setHeader("X-Accel-Buffering", "no");
      OutputStream out = request.res().getOutputStream();
      for (; !closed; event = next.get()) {
        out.write(
            ("data: " + JSON.writeValueAsString(event) + "\n\n").getBytes(StandardCharsets.UTF_8));
        out.flush();
        Thread.sleep(STREAM_EVERY_MS);
      }
    } catch (IOException readerLeft) {
      return;
    } finally {
      streams.release();
    }
  }

  @Override
  public void close() {
    closed = true;
    traces.close();
  }
}
