package dozewatch.vigilance;

import dozewatch.detection.scoring.Placement;
import dozewatch.vigilance.estimator.Estimator;
import java.util.ArrayList;
import java.util.List;

/** The enabled estimators, open for one thread. */
public final class Estimators implements AutoCloseable {
  private final List<EstimatorModel> models;
  private final List<Estimator> opened;
  private final List<List<String>> channels;
  private final List<String> identities;

  public Estimators(List<EstimatorModel> models, Placement placement) {
    this.models = models;
    opened = models.stream().map(model -> model.open(placement)).toList();
    channels = models.stream().map(model -> model.needs().all()).toList();
    identities =
        models.stream()
            .map(
                model ->
                    model.name()
                        + "/"
                        + model.kind()
                        + "/"
                        + model.needs().all()
                        + "/"
                        + model.needs().windowS()
                        + "/"
                        + model.needs().hopS())
            .toList();
  }

  /** Estimator by estimator, each in the order given. */
  public List<Level> estimate(List<Prepared> batch) {
    List<Level> levels = new ArrayList<>();
    for (int i = 0; i < models.size(); i++) {
      int index = i;
      List<Prepared> own =
          batch.stream().filter(prepared -> prepared.estimator() == index).toList();
      List<Estimator.Estimate> estimates =
          opened.get(index).estimate(own.stream().map(Prepared::values).toList());
      for (int row = 0; row < own.size(); row++) {
        levels.add(
            new Level(
                own.get(row).session(), models.get(index), own.get(row).atS(), estimates.get(row)));
      }
    }
    return levels;
  }

  List<EstimatorModel> models() {
    return models;
  }

  Estimator get(int index) {
    return opened.get(index);
  }

  List<String> channels(int index) {
    return channels.get(index);
  }

  /** Stored windows carry over to a new model with the same identity, and to no other. */
  String identity(int index) {
    return identities.get(index);
  }

  boolean has(String identity) {
    return identities.contains(identity);
  }

  @Override
  public void close() {
    opened.forEach(Estimator::close);
  }
}
