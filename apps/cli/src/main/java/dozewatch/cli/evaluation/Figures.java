package dozewatch.cli.evaluation;

import static dozewatch.detection.Floats.percentile;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.evaluation.Comparison.Match;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.episode.Episode;
import dozewatch.recordings.marks.Mark;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** A comparison's figures. One that is undefined, such as recall with no marks, is null. */
public final class Figures {
  private static final String UNTYPED = "untyped";

  /** The delays, in seconds, for which the share of marks warned of in time is given. */
  public static final List<Integer> WARNED_WITHIN_S = List.of(2, 3, 6, 30);

  private Figures() {}

  public static ObjectNode of(Comparison comparison) {
    List<Match> matches = comparison.matches();
    int matched = matches.size();
    int marks = matched + comparison.misses().size();
    int falseDozes = comparison.falseDozes().size();
    double hours = comparison.seconds() / 3600;
    ObjectNode figures = JsonNodeFactory.instance.objectNode();
    put(figures, "hours", hours);
    figures.put("marks", marks).put("detections", matched + falseDozes).put("matched", matched);
    figures.put("missed", marks - matched).put("false_dozes", falseDozes);
    put(figures, "precision", (double) matched / (matched + falseDozes));
    put(figures, "recall", (double) matched / marks);
    put(figures, "f1", 2.0 * matched / (marks + matched + falseDozes));
    put(figures, "false_dozes_per_hour", falseDozes / hours);
    putTypes(figures, matches);
    ObjectNode errors = figures.putObject("error_s");
    putError(errors, "sd", matches, mark -> OptionalDouble.of(mark.sd()), Episode::sd);
    putError(errors, "sa", matches, Mark::sa, Episode::sa);
    putError(errors, "ea", matches, Mark::ea, Episode::ea);
    putError(errors, "ed", matches, Mark::ed, Episode::ed);
    double[] delays =
        matches.stream().mapToDouble(match -> match.alertS() - match.mark().sd()).toArray();
    putSpread(figures.putObject("alert_delay_s"), delays);
    putShares(figures.putObject("warned_within_s"), WARNED_WITHIN_S, delays, marks);
    return figures;
  }

  /** Of all marks, so a miss is late. The slack keeps a delay of exactly the limit in time. */
  static void putShares(ObjectNode shares, List<Integer> limitsS, double[] delays, int marks) {
    for (int limitS : limitsS) {
      long inTime = Arrays.stream(delays).filter(delay -> delay <= limitS + 1e-9).count();
      put(shares, String.valueOf(limitS), (double) inTime / marks);
    }
  }

  private static void putTypes(ObjectNode figures, List<Match> matches) {
    ObjectNode confusion = figures.putObject("type_confusion");
    for (String marked : List.of(DozeType.DOZE1.label(), DozeType.DOZE2.label(), UNTYPED)) {
      ObjectNode row = confusion.putObject(marked);
      Arrays.stream(DozeType.values()).forEach(detected -> row.put(detected.label(), 0));
    }
    for (Match match : matches) {
      String marked = match.mark().type().map(DozeType::label).orElse(UNTYPED);
      String detected = match.episode().type().label();
      ObjectNode row = confusion.withObjectProperty(marked);
      row.put(detected, row.path(detected).asInt() + 1);
    }
    List<Boolean> typed = matches.stream().flatMap(match -> match.isSameType().stream()).toList();
    put(figures, "type_accuracy", (double) Collections.frequency(typed, true) / typed.size());
  }

  private static void putError(
      ObjectNode errors,
      String name,
      List<Match> matches,
      Function<Mark, OptionalDouble> marked,
      ToDoubleFunction<Episode> detected) {
    double[] signed =
        matches.stream()
            .flatMapToDouble(
                match ->
                    marked.apply(match.mark()).stream()
                        .map(time -> detected.applyAsDouble(match.episode()) - time))
            .toArray();
    ObjectNode error = errors.putObject(name);
    putSpread(error, Arrays.stream(signed).map(Math::abs).toArray());
    put(error, "bias", percentile(signed, 0.5));
  }

  private static void putSpread(ObjectNode node, double[] values) {
    node.put("count", values.length);
    put(node, "median", percentile(values, 0.5));
    put(node, "p95", percentile(values, 0.95));
  }

  static void put(ObjectNode node, String name, double value) {
    node.put(name, Double.isFinite(value) ? Double.valueOf(Math.round(value * 1e4) / 1e4) : null);
  }
}
