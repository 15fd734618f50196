package dozewatch.vigilance.perclos;

import dozewatch.vigilance.perclos.DecoderParameters.Dynamics;
import dozewatch.vigilance.perclos.DecoderParameters.Encoder;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** A Bayesian filter over PERCLOS. A belief is the probability of each of its equal cells. */
public final class GridFilter {
  public static final int CELLS = 400;

  /** The state model all but forbids a jump; this lets strong evidence make one anyway. */
  private static final double JUMP = 1e-9;

  public record Summary(double mean, double low, double high) {}

  private final DecoderParameters parameters;
  private final float[][] transitions = new float[CELLS][CELLS];

  public GridFilter(DecoderParameters parameters) {
    this.parameters = parameters;
    Dynamics dynamics = parameters.dynamics();
    double spread = Math.sqrt(2 * dynamics.noiseVariance());
    for (int from = 0; from < CELLS; from++) {
      double expected = dynamics.a() * centre(from) + dynamics.b();
      double below = 0;
      for (int to = 0; to < CELLS; to++) {
        double z = (Dynamics.drive((to + 1.0) / CELLS) - expected) / spread;
        double upTo = Math.abs(z) > 5 ? (z > 0 ? 1 : 0) : (1 + Erf.erf(z)) / 2;
        transitions[from][to] = (float) (upTo - below);
        below = upTo;
      }
    }
  }

  /** Moves a belief on by one window. All zeros stands for knowing nothing. */
  public void step(float[] belief, double[] features) {
    double[] weights = new double[CELLS];
    for (int from = 0; from < CELLS; from++) {
      for (int to = 0; belief[from] > 0 && to < CELLS; to++) {
        weights[to] += (double) belief[from] * transitions[from][to];
      }
    }
    Arrays.setAll(
        weights, cell -> Math.log(weights[cell] + JUMP) + logLikelihood(centre(cell), features));
    double best = Arrays.stream(weights).max().orElseThrow();
    Arrays.setAll(weights, cell -> Math.exp(weights[cell] - best));
    double total = Arrays.stream(weights).sum();
    for (int cell = 0; cell < CELLS; cell++) {
      belief[cell] = (float) (weights[cell] / total);
    }
  }

  private double logLikelihood(double perclos, double[] features) {
    double sum = 0;
    for (Encoder encoder : parameters.encoders()) {
      double error = encoder.error(features, perclos);
      sum -=
          Double.isFinite(error) ? encoder.weight() * error * error / (2 * encoder.variance()) : 0;
    }
    return sum;
  }

  /** The mean, and the central 95% interval with its margin. */
  public Summary summarise(float[] belief) {
    double mean = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      mean += belief[cell] * centre(cell);
    }
    return new Summary(
        mean,
        Math.max(0, quantile(belief, 0.025) - parameters.margin()),
        Math.min(1, quantile(belief, 0.975) + parameters.margin()));
  }

  private static double quantile(float[] belief, double share) {
    double left = share;
    for (int cell = 0; cell < CELLS; cell++) {
      if (left <= belief[cell]) {
        return (cell + left / belief[cell]) / CELLS;
      }
      left -= belief[cell];
    }
    return 1;
  }

  private static double centre(int cell) {
    return (cell + 0.5) / CELLS;
  }
}
