package dozewatch.cli.evaluation;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.evaluation.Comparison.Stretch;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Question;
import dozewatch.recordings.marks.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What questions add to a comparison.
 *
 * @param delaysS from each mark to the first question or alert; infinite if there was none
 * @param needless how many questions came while no mark had the eyes shut
 */
public record Asking(List<Question> questions, List<Double> delaysS, long needless, double openS) {
  public static final List<Integer> WITHIN_S = List.of(3, 6, 10);

  public static Asking of(
      Comparison comparison, List<Question> all, List<Alert> alerts, Stretch stretch) {
    double endS = stretch.fromS() + comparison.seconds();
    List<Question> questions =
        all.stream().filter(asked -> stretch.holds(asked.at(), asked.at())).toList();
    List<Double> sounds =
        Stream.concat(
                all.stream().map(Question::at), Comparison.firstAlerts(alerts).values().stream())
            .toList();
    List<Mark> marks = new ArrayList<>();
    List<Double> delaysS = new ArrayList<>();
    for (Comparison.Match match : comparison.matches()) {
      marks.add(match.mark());
      delaysS.add(delayS(match.mark(), sounds, match.alertS()));
    }
    for (Mark mark : comparison.misses()) {
      marks.add(mark);
      delaysS.add(delayS(mark, sounds, Double.POSITIVE_INFINITY));
    }
    long needless =
        questions.stream()
            .filter(asked -> marks.stream().noneMatch(mark -> isShut(mark, asked.at())))
            .count();
    double shutS =
        marks.stream()
            .mapToDouble(
                mark ->
                    Math.min(endS, mark.ed().orElse(endS)) - Math.max(stretch.fromS(), mark.sd()))
            .sum();
    return new Asking(questions, delaysS, needless, Math.max(0, comparison.seconds() - shutS));
  }

  /** The alert of a matched doze counts wherever it lies, as it does without questions. */
  private static double delayS(Mark mark, List<Double> sounds, double ownAlertS) {
    return sounds.stream().filter(atS -> isShut(mark, atS)).reduce(ownAlertS, Math::min)
        - mark.sd();
  }

  private static boolean isShut(Mark mark, double atS) {
    return atS >= mark.sd() && atS <= mark.ed().orElse(Double.POSITIVE_INFINITY);
  }

  public static Asking pooled(List<Asking> parts) {
    return new Asking(
        parts.stream().flatMap(part -> part.questions.stream()).toList(),
        parts.stream().flatMap(part -> part.delaysS.stream()).toList(),
        parts.stream().mapToLong(Asking::needless).sum(),
        parts.stream().mapToDouble(Asking::openS).sum());
  }

  public ObjectNode figures() {
    ObjectNode figures = JsonNodeFactory.instance.objectNode();
    Figures.put(figures, "needless_questions_per_hour", 3600 * needless / openS);
    Figures.putShares(
        figures.putObject("asked_or_warned_within_s"),
        WITHIN_S,
        delaysS.stream().mapToDouble(delay -> delay).toArray(),
        delaysS.size());
    return figures;
  }
}
