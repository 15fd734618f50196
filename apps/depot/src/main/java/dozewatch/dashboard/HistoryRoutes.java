package dozewatch.dashboard;

import static dozewatch.dashboard.Requests.answer;
import static dozewatch.dashboard.Requests.number;
import static dozewatch.dashboard.Requests.text;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.HistoryColumns;
import dozewatch.dashboard.store.Reviews;
import dozewatch.dashboard.store.Store;
import dozewatch.dashboard.store.Trends;
import dozewatch.dashboard.store.Verdict;
import dozewatch.detection.PlainText;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** What the history and review pages ask of the store. */
record HistoryRoutes(Store store) {
  private static final long DAY_MS = 86_400_000;

  /**
   * @param nearby the dozes in the clip, this one included
   */
  record Case(Doze doze, @Nullable Clip clip, List<Doze> nearby, List<Dozes.Raised> alerts) {}

  record Queue(boolean replays, Reviews.Progress progress, @Nullable Case current) {}

  void history(Context request) throws IOException {
    long nowMs = System.currentTimeMillis();
    long fromMs = fromMs(request);
    String subject = text(request, "subject");
    var trends = new Trends(store);
    answer(
        request,
        subject.isEmpty()
            ? trends.fleet(
                fromMs,
                Requests.replays(request),
                Requests.search(request).and(Requests.name(request)),
                nowMs)
            : trends.driver(subject, fromMs, Requests.replays(request)));
  }

  private static long fromMs(Context request) {
    return System.currentTimeMillis()
        - Math.max(1, Math.min(36_500, number(request, "days", 7))) * DAY_MS;
  }

  /** By way of a file, so that a store that fails halfway gives an error and not half a table. */
  void csv(Context request) throws IOException {
    Path file = Files.createTempFile("dozewatch-history", ".csv");
    try {
      new Dozes(store)
          .since(
              Optional.of(text(request, "subject")).filter(name -> !name.isEmpty()),
              fromMs(request),
              Requests.replays(request).orElseGet(new Trends(store)::hasOnlyReplays),
              dozes -> write(dozes, file));
      request
          .contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=dozes.csv")
          .result(Files.newInputStream(file));
    } finally {
      Files.delete(file);
    }
  }

  private static void write(Stream<Doze> dozes, Path file) {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      // Without the mark, Excel garbles every name that is not ASCII.
      out.write("\uFEFF" + HistoryColumns.HEADER + "\r\n");
      for (var rest = dozes.iterator(); rest.hasNext(); ) {
        CSVFormat.DEFAULT.printRecord(
            out, HistoryColumns.cells(rest.next(), PlainText::forSpreadsheet).toArray());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void review(Context request) throws IOException {
    var reviews = new Reviews(store);
    boolean replays = Requests.replays(request).orElseGet(new Trends(store)::hasOnlyReplays);
    String named = text(request, "doze");
    Optional<Long> dozeId =
        named.isEmpty() ? reviews.next(replays) : Optional.of(Requests.dozeId(named));
    answer(
        request,
        new Queue(
            replays,
            reviews.progress(replays),
            dozeId.flatMap(new Dozes(store)::find).map(this::caseOf).orElse(null)));
  }

  private Case caseOf(Doze doze) {
    var dozes = new Dozes(store);
    Optional<Clip> clip = new Clips(store).of(doze.dozeId());
    return new Case(
        doze,
        clip.orElse(null),
        clip.map(c -> dozes.around(doze, c)).orElse(List.of()),
        dozes.alertsOf(doze));
  }

  void judge(Context request) throws IOException {
    JsonNode body = Requests.body(request);
    Verdict verdict =
        Arrays.stream(Verdict.values())
            .filter(known -> known.name().equals(body.path("verdict").asText()))
            .findFirst()
            .orElseThrow(() -> new BadRequestResponse("A verdict is REAL, FALSE or UNSURE."));
    if (!new Reviews(store)
        .judge(Requests.dozeId(body.path("doze").asText()), verdict, System.currentTimeMillis())) {
      throw new NotFoundResponse("That doze is not in the store.");
    }
    answer(request, Map.of());
  }
}
