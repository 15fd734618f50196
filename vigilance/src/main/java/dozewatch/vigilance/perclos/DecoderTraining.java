package dozewatch.vigilance.perclos;

import dozewatch.detection.BadInputException;
import dozewatch.vigilance.features.BandStatistics;
import dozewatch.vigilance.perclos.DecoderFit.Example;
import dozewatch.vigilance.perclos.DecoderFit.Score;
import dozewatch.vigilance.window.Needs;
import dozewatch.vigilance.window.Window;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** Collects people's labelled windows, and fits and scores the decoder on them. */
public final class DecoderTraining {
  private final Needs needs;
  private final boolean ownDynamics;
  private final Map<String, List<List<Example>>> runsByPerson = new LinkedHashMap<>();

  /**
   * @param ownDynamics fit the state model too, in place of the paper's
   */
  public DecoderTraining(Needs needs, boolean ownDynamics) {
    this.needs = needs;
    this.ownDynamics = ownDynamics;
  }

  /** Takes one drive's windows in order. One that is unusable or has no label ends a run. */
  public BiConsumer<Window, OptionalDouble> newDrive(String person) {
    List<List<Example>> runs = runsByPerson.computeIfAbsent(person, unused -> new ArrayList<>());
    double[] lastS = {Double.NEGATIVE_INFINITY};
    return (window, label) -> {
      if (label.isPresent()) {
        if (window.endS() - lastS[0] > 1.5 * needs.hopS()) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(new Example(BandStatistics.of(window), label.getAsDouble()));
        lastS[0] = window.endS();
      }
    };
  }

  public int people() {
    return runsByPerson.size();
  }

  public DecoderParameters fit() {
    return fitTo(person -> true);
  }

  public Score score(DecoderParameters decoder) {
    return DecoderFit.score(decoder, runsOf(person -> true));
  }

  /** Each person by a decoder fitted to the others. */
  public Score scoreHeldOut() {
    Score score = Score.NONE;
    for (String person : runsByPerson.keySet()) {
      try {
        DecoderParameters decoder = fitTo(other -> !other.equals(person));
        score = score.plus(DecoderFit.score(decoder, runsOf(person::equals)));
      } catch (BadInputException e) {
        throw new BadInputException("without " + person + ", " + e.getMessage(), e);
      }
    }
    return score;
  }

  private DecoderParameters fitTo(Predicate<String> people) {
    return DecoderFit.fit(runsOf(people), BandStatistics.names(needs.channels()), ownDynamics);
  }

  private List<List<Example>> runsOf(Predicate<String> people) {
    return runsByPerson.entrySet().stream()
        .filter(person -> people.test(person.getKey()))
        .flatMap(person -> person.getValue().stream())
        .toList();
  }
}
