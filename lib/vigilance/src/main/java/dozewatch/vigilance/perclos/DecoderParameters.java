package dozewatch.vigilance.perclos;

import java.util.List;

/**
 * All that the PERCLOS decoder of Arefnezhad et al. learns. Stored as JSON, by these names.
 *
 * @param margin widens the interval at each end, so that it holds for people not fitted to
 */
public record DecoderParameters(Dynamics dynamics, List<Encoder> encoders, double margin) {
  /** The next PERCLOS is (1 + tanh(a x + b + noise)) / 2. */
  public record Dynamics(double a, double b, double noiseVariance) {
    public static final Dynamics PUBLISHED = new Dynamics(3.93, -1.79, 0.03);

    /** The tanh's argument that gives {@code perclos}. */
    static double drive(double perclos) {
      return Math.log(perclos / (1 - perclos)) / 2;
    }
  }

  /**
   * The {@code feature}-th feature is normal around slope x + intercept.
   *
   * @param weight of its log likelihood; 1 if it were independent of the other features
   */
  public record Encoder(
      int feature, String name, double slope, double intercept, double variance, double weight) {

    Encoder weighted(double other) {
      return new Encoder(feature, name, slope, intercept, variance, other);
    }

    /** How far the feature lies from where this PERCLOS would put it. */
    double error(double[] features, double perclos) {
      return features[feature] - slope * perclos - intercept;
    }
  }
}
