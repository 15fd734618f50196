package dozewatch.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.evaluation.Asking;
import dozewatch.cli.evaluation.Comparison;
import dozewatch.cli.evaluation.Figures;
import dozewatch.cli.evaluation.StateSpans;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Question;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Prints each file's figures, and those of all together. */
public final class FiguresOutput {
  /** Each column's heading, and where in the figures its value lies. */
  private final Map<String, String> columns = columns();

  private final ObjectNode all = JsonNodeFactory.instance.objectNode();

  /** One recording's outcome. */
  public record Evaluated(
      String file,
      Comparison comparison,
      List<Alert> alerts,
      StateSpans awake,
      StateSpans badSignal,
      Optional<Asking> asking) {}

  public FiguresOutput(List<Evaluated> byFile) {
    ArrayNode files = all.putArray("files");
    for (Evaluated file : byFile) {
      ObjectNode node = files.addObject().put("file", file.file);
      node.setAll(Figures.of(file.comparison));
      ArrayNode missed = node.putArray("missed_at");
      file.comparison.misses().forEach(mark -> missed.add(mark.sd()));
      ArrayNode invented = node.putArray("false_at");
      file.comparison.falseDozes().forEach(episode -> invented.add(episode.sd()));
      putDozes(node.putArray("dozes"), file);
      putSpans(node.putArray("awake"), file.awake);
      putSpans(node.putArray("bad_signal"), file.badSignal);
      file.asking.ifPresent(asking -> putQuestions(node, asking));
    }
    ObjectNode pooled = all.putObject("pooled");
    pooled.setAll(
        Figures.of(Comparison.pooled(byFile.stream().map(Evaluated::comparison).toList())));
    List<Asking> asked = byFile.stream().flatMap(file -> file.asking.stream()).toList();
    if (!asked.isEmpty()) {
      all.put("answers", "simulated");
      pooled.setAll(Asking.pooled(asked).figures());
      columns.put("needless/h", "/needless_questions_per_hour");
      Asking.WITHIN_S.forEach(
          s -> columns.put("asked_" + s + "s", "/asked_or_warned_within_s/" + s));
    }
  }

  private static void putSpans(ArrayNode node, StateSpans spans) {
    spans.spans().forEach(span -> node.addArray().add(span.fromS()).add(span.toS()));
  }

  private static void putQuestions(ObjectNode file, Asking asking) {
    file.setAll(asking.figures());
    ArrayNode questions = file.putArray("questions");
    for (Question question : asking.questions()) {
      questions
          .addObject()
          .put("at", question.at())
          .put("answered", question.isAnswered())
          .put("cause", question.cause().name())
          .put("outcome", question.outcome().name());
    }
  }

  private static Map<String, String> columns() {
    Map<String, String> columns = new LinkedHashMap<>();
    columns.put("marks", "/marks");
    columns.put("matched", "/matched");
    columns.put("false", "/false_dozes");
    columns.put("precision", "/precision");
    columns.put("recall", "/recall");
    columns.put("F1", "/f1");
    columns.put("false/h", "/false_dozes_per_hour");
    columns.put("types", "/type_accuracy");
    columns.put("alert_s", "/alert_delay_s/median");
    Figures.WARNED_WITHIN_S.forEach(s -> columns.put("in_" + s + "s", "/warned_within_s/" + s));
    return columns;
  }

  /** The matched dozes, then the false ones. */
  private static void putDozes(ArrayNode dozes, Evaluated file) {
    Map<String, Double> firstAlerts = Comparison.firstAlerts(file.alerts);
    for (Comparison.Match match : file.comparison.matches()) {
      ObjectNode mark = putDoze(dozes, match.episode(), firstAlerts).putObject("mark");
      mark.put("sd", match.mark().sd());
      match.mark().ed().ifPresent(ed -> mark.put("ed", ed));
    }
    file.comparison.falseDozes().forEach(episode -> putDoze(dozes, episode, firstAlerts));
  }

  private static ObjectNode putDoze(
      ArrayNode dozes, Episode episode, Map<String, Double> firstAlerts) {
    return dozes
        .addObject()
        .put("type", episode.type().label())
        .put("sd", episode.sd())
        .put("ed", episode.ed())
        .put("alert", firstAlerts.get(episode.id()));
  }

  public JsonNode json() {
    return all;
  }

  public void printTables(Console console) {
    JsonNode pooled = all.path("pooled");
    var scores = new Table(Stream.concat(Stream.of("file"), columns.keySet().stream()).toList());
    all.path("files")
        .forEach(file -> scores.add(row(file.path("file").asText(), file, columns.values())));
    scores.add(row("pooled", pooled, columns.values()));
    scores.print(console);

    console.result("");
    var types = new Table(List.of("marked \\ detected", "Doze1", "Doze2", "UNKNOWN"));
    for (Map.Entry<String, JsonNode> marked : pooled.path("type_confusion").properties()) {
      types.add(row(marked.getKey(), marked.getValue(), List.of("/Doze1", "/Doze2", "/UNKNOWN")));
    }
    types.print(console);

    console.result("");
    List<String> spread = List.of("/count", "/median", "/p95", "/bias");
    var times = new Table(List.of("seconds", "count", "median", "p95", "bias"));
    for (Map.Entry<String, JsonNode> error : pooled.path("error_s").properties()) {
      times.add(row(error.getKey() + " error", error.getValue(), spread));
    }
    times.add(row("alert delay", pooled.path("alert_delay_s"), spread));
    times.print(console);
  }

  private static List<String> row(String name, JsonNode figures, Collection<String> pointers) {
    List<String> cells = new ArrayList<>(List.of(name));
    for (String pointer : pointers) {
      JsonNode value = figures.at(pointer);
      cells.add(
          value.isDouble()
              ? "%.2f".formatted(value.asDouble())
              : value.isNumber() ? value.asText() : "-");
    }
    return cells;
  }
}
