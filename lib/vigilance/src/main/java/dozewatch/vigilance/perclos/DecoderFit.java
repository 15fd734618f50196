package dozewatch.vigilance.perclos;

import static dozewatch.detection.BadInputException.require;

import dozewatch.vigilance.perclos.DecoderParameters.Dynamics;
import dozewatch.vigilance.perclos.DecoderParameters.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Fits the decoder by least squares, and scores it. A run is a list of consecutive windows. */
public final class DecoderFit {
  private static final double SIGNIFICANCE = 0.05;
  private static final int MIN_WINDOWS = 10;

  /** Of the features' correlations, since windows of one person are far from independent. */
  private static final double SHRINKAGE = 0.1;

  /** A PERCLOS of exactly 0 or 1 has no finite place in the state model. */
  private static final double MARGIN = 0.001;

  public record Example(double[] features, double perclos) {}

  /** {@code coverage} is the share of labels inside the 95% interval. */
  public record Score(int windows, double squaredError, int covered) {
    public static final Score NONE = new Score(0, 0, 0);

    public Score plus(Score other) {
      return new Score(
          windows + other.windows, squaredError + other.squaredError, covered + other.covered);
    }

    public double rmse() {
      return Math.sqrt(squaredError / windows);
    }

    public double coverage() {
      return (double) covered / windows;
    }
  }

  private DecoderFit() {}

  /** Keeps the features whose slope passes a t-test. */
  public static DecoderParameters fit(
      List<List<Example>> runs, List<String> names, boolean ownDynamics) {
    List<Example> all = runs.stream().flatMap(List::stream).toList();
    List<Encoder> encoders = new ArrayList<>();
    for (int feature = 0; feature < names.size(); feature++) {
      var line = new SimpleRegression();
      for (Example example : all) {
        if (Double.isFinite(example.features[feature])) {
          line.addData(example.perclos, example.features[feature]);
        }
      }
      if (line.getN() >= MIN_WINDOWS
          && line.getMeanSquareError() > 0
          && line.getSignificance() < SIGNIFICANCE) {
        encoders.add(
            new Encoder(
                feature,
                names.get(feature),
                line.getSlope(),
                line.getIntercept(),
                line.getMeanSquareError(),
                1));
      }
    }
    require(
        !encoders.isEmpty(),
        "no feature follows PERCLOS over these %d windows. It takes ten or more, with PERCLOS that varies."
            .formatted(all.size()));
    return new DecoderParameters(
        ownDynamics ? dynamics(runs) : Dynamics.PUBLISHED, weighted(encoders, all), 0);
  }

  /**
   * Weights with which the product of the encoders' likelihoods has the shape of their joint normal
   * one, so that what several features share counts once.
   */
  private static List<Encoder> weighted(List<Encoder> encoders, List<Example> all) {
    int count = encoders.size();
    RealMatrix covariance = new Array2DRowRealMatrix(count, count);
    for (Example example : all) {
      RealVector errors =
          new ArrayRealVector(
              encoders.stream()
                  .mapToDouble(encoder -> encoder.error(example.features, example.perclos))
                  .map(error -> Double.isFinite(error) ? error : 0)
                  .toArray());
      covariance = covariance.add(errors.outerProduct(errors));
    }
    double[] spreads = encoders.stream().mapToDouble(e -> Math.sqrt(e.variance())).toArray();
    RealMatrix correlation = new Array2DRowRealMatrix(count, count);
    RealVector slopes = new ArrayRealVector(count);
    for (int i = 0; i < count; i++) {
      slopes.setEntry(i, encoders.get(i).slope() / spreads[i]);
      for (int j = 0; j < count; j++) {
        double shrunk = (1 - SHRINKAGE) * covariance.getEntry(i, j) / all.size();
        correlation.setEntry(i, j, i == j ? 1 : shrunk / spreads[i] / spreads[j]);
      }
    }
    RealVector weights =
        new LUDecomposition(correlation).getSolver().solve(slopes).ebeDivide(slopes);
    return IntStream.range(0, count)
        .mapToObj(i -> encoders.get(i).weighted(weights.getEntry(i)))
        .toList();
  }

  private static Dynamics dynamics(List<List<Example>> runs) {
    var line = new SimpleRegression();
    for (List<Example> run : runs) {
      for (int i = 1; i < run.size(); i++) {
        line.addData(run.get(i - 1).perclos, Dynamics.drive(inside(run.get(i).perclos)));
      }
    }
    require(line.getMeanSquareError() > 0, "too few consecutive windows to fit the state model.");
    return new Dynamics(line.getSlope(), line.getIntercept(), line.getMeanSquareError());
  }

  /** Each window is judged alone, with every PERCLOS about as likely as it is among these. */
  static Dynamics memoryless(List<List<Example>> runs) {
    double[] drives =
        runs.stream()
            .flatMap(List::stream)
            .mapToDouble(one -> Dynamics.drive(inside(one.perclos)))
            .toArray();
    return new Dynamics(0, StatUtils.mean(drives), StatUtils.variance(drives));
  }

  public static Score score(DecoderParameters parameters, List<List<Example>> runs) {
    return decode(parameters, runs).stream()
        .map(one -> new Score(1, one.error * one.error, one.outside <= 0 ? 1 : 0))
        .reduce(Score.NONE, Score::plus);
  }

  /** {@code outside} is how far the label lies beyond the interval. */
  record Decoded(double error, double outside) {}

  static List<Decoded> decode(DecoderParameters parameters, List<List<Example>> runs) {
    var filter = new GridFilter(parameters);
    List<Decoded> decoded = new ArrayList<>();
    for (List<Example> run : runs) {
      float[] belief = new float[GridFilter.CELLS];
      for (Example example : run) {
        filter.step(belief, example.features);
        GridFilter.Summary summary = filter.summarise(belief);
        double outside =
            Math.max(summary.low() - example.perclos, example.perclos - summary.high());
        decoded.add(new Decoded(summary.mean() - example.perclos, outside));
      }
    }
    return decoded;
  }

  private static double inside(double perclos) {
    return Math.max(MARGIN, Math.min(1 - MARGIN, perclos));
  }
}
