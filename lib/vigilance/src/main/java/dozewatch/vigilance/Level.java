package dozewatch.vigilance;

import dozewatch.detection.Session;
import dozewatch.vigilance.estimator.Estimator;

/** One estimator's word on a session's window, which ends at {@code atS}. */
public record Level(
    Session session, EstimatorModel model, double atS, Estimator.Estimate estimate) {}
