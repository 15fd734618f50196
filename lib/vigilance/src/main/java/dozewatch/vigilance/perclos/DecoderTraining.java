package dozewatch.vigilance.perclos;

import dozewatch.detection.BadInputException;
import dozewatch.vigilance.perclos.DecoderFit.Decoded;
import dozewatch.vigilance.perclos.DecoderFit.Example;
import dozewatch.vigilance.perclos.DecoderFit.Score;
import dozewatch.vigilance.perclos.DecoderParameters.Dynamics;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Collects people's labelled windows, and fits and scores the decoder on them. */
public final class DecoderTraining {
  private static final int FOLDS = 5;
  private static final double COVERAGE = 0.95;

  private final InputSpec inputSpec;
  private final boolean ownDynamics;
  private final Map<String, List<List<Example>>> runsByPerson = new LinkedHashMap<>();

  /**
   * @param ownDynamics fit the state model too, in place of the paper's
   */
  public DecoderTraining(InputSpec inputSpec, boolean ownDynamics) {
    this.inputSpec = inputSpec;
    this.ownDynamics = ownDynamics;
  }

  /** Takes one drive's windows in order. One that is unusable or has no label ends a run. */
  public BiConsumer<Window, OptionalDouble> newDrive(String person) {
    List<List<Example>> runs = runsByPerson.computeIfAbsent(person, unused -> new ArrayList<>());
    double[] lastS = {Double.NEGATIVE_INFINITY};
    return (window, label) -> {
      if (label.isPresent()) {
        if (window.endS() - lastS[0] > 1.5 * inputSpec.hopS()) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1)
            .add(new Example(DecoderFeatures.of(window, inputSpec), label.getAsDouble()));
        lastS[0] = window.endS();
      }
    };
  }

  public int people() {
    return runsByPerson.size();
  }

  public DecoderParameters fit() {
    return calibrated(everyone());
  }

  public Score score(DecoderParameters decoder) {
    return DecoderFit.score(decoder, runsOf(everyone()));
  }

  /** Each person by a decoder that was fitted to others, and calibrated on others. */
  public Score scoreHeldOut() {
    Score score = Score.NONE;
    for (List<String> fold : folds(everyone())) {
      try {
        score = score.plus(DecoderFit.score(calibrated(without(everyone(), fold)), runsOf(fold)));
      } catch (BadInputException e) {
        throw new BadInputException(
            "without " + String.join(", ", fold) + ", " + e.getMessage(), e);
      }
    }
    return score;
  }

  /**
   * With the margin that the interval lacks on people held out. One person's errors repeat from
   * window to window, and a state model adds them up as if they were news. So a fitted one is kept
   * only where it does better on those people than none.
   */
  private DecoderParameters calibrated(List<String> people) {
    DecoderParameters whole = fitTo(people);
    Dynamics alone = DecoderFit.memoryless(runsOf(people));
    List<Decoded> remembering = new ArrayList<>();
    List<Decoded> memoryless = new ArrayList<>();
    for (List<String> fold : folds(people)) {
      DecoderParameters others = fitToOr(without(people, fold), whole);
      remembering.addAll(DecoderFit.decode(others, runsOf(fold)));
      memoryless.addAll(
          DecoderFit.decode(new DecoderParameters(alone, others.encoders(), 0), runsOf(fold)));
    }
    return ownDynamics && squaredError(memoryless) < squaredError(remembering)
        ? new DecoderParameters(alone, whole.encoders(), margin(memoryless))
        : new DecoderParameters(whole.dynamics(), whole.encoders(), margin(remembering));
  }

  private static double squaredError(List<Decoded> decoded) {
    return decoded.stream().mapToDouble(one -> one.error() * one.error()).sum();
  }

  private static double margin(List<Decoded> decoded) {
    double[] outside = decoded.stream().mapToDouble(Decoded::outside).sorted().toArray();
    return Math.max(0, outside[(int) (COVERAGE * outside.length)]);
  }

  /** The others may be too few to fit to. */
  private DecoderParameters fitToOr(List<String> people, DecoderParameters whole) {
    try {
      return fitTo(people);
    } catch (BadInputException e) {
      return whole;
    }
  }

  private DecoderParameters fitTo(List<String> people) {
    return DecoderFit.fit(runsOf(people), DecoderFeatures.names(inputSpec), ownDynamics);
  }

  private static List<List<String>> folds(List<String> people) {
    return IntStream.range(0, Math.min(FOLDS, people.size()))
        .mapToObj(
            fold ->
                people.stream().filter(person -> people.indexOf(person) % FOLDS == fold).toList())
        .toList();
  }

  private static List<String> without(List<String> people, List<String> fold) {
    return people.stream().filter(person -> !fold.contains(person)).toList();
  }

  private List<String> everyone() {
    return List.copyOf(runsByPerson.keySet());
  }

  private List<List<Example>> runsOf(List<String> people) {
    return people.stream()
        .flatMap(person -> runsByPerson.getOrDefault(person, List.of()).stream())
        .toList();
  }
}
