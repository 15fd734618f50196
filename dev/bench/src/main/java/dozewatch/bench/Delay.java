package dozewatch.bench;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Where one alert's time went.
 *
 * @param atS when its deciding chunk was due, from the start of the run
 * @param partsMs in the order of {@link #PARTS}
 * @param overlaps the kinds of checkpoints and collections that went on meanwhile
 */
public record Delay(double atS, double totalMs, List<Double> partsMs, List<String> overlaps) {
  public static final List<String> PARTS =
      List.of("generator", "broker", "source", "shuffle", "detection", "sink", "consumer");

  void describe(Figures row) {
    row.put("at_s", atS).put("total_ms", totalMs);
    for (int part = 0; part < PARTS.size(); part++) {
      row.put(PARTS.get(part), partsMs.get(part));
    }
    overlaps.forEach(row.json().putArray("overlaps")::add);
  }

  /** What the generator and the consumer know of an alert, by the wall clock. */
  record Seen(String id, double dueMs, double sentMs, double appendedMs, double receivedMs) {
    Delay split(JobProcess.Report report, List<Span> spans, double startMs) {
      JobProcess.Passage job = Objects.requireNonNull(report.passages().get(id));
      double[] timesMs = {
        dueMs,
        sentMs,
        job.appendedMs(),
        job.readMs(),
        job.shuffledMs(),
        job.raisedMs(),
        appendedMs,
        receivedMs
      };
      return new Delay(
          (dueMs - startMs) / 1000,
          receivedMs - dueMs,
          IntStream.range(0, PARTS.size()).mapToObj(i -> timesMs[i + 1] - timesMs[i]).toList(),
          spans.stream()
              .filter(span -> span.overlaps(dueMs, receivedMs))
              .map(Span::what)
              .distinct()
              .sorted()
              .toList());
    }
  }
}
