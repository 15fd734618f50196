package dozewatch.vigilance;

import dozewatch.detection.scoring.Placement;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.window.InputSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The enabled estimators, open for one thread. */
public final class Estimators implements AutoCloseable {
  /**
   * @param identity stored windows carry over to a new model with the same one, and to no other
   */
  record Opened(
      int index,
      EstimatorModel model,
      Estimator estimator,
      List<String> channels,
      String identity) {}

  /** The enabled ones, then their predecessors. */
  private final List<Opened> all = new ArrayList<>();

  private final int enabled;

  public Estimators(List<EstimatorModel> enabled, Placement placement) {
    this.enabled = enabled.size();
    List<EstimatorModel> models = new ArrayList<>(enabled);
    enabled.forEach(model -> model.predecessor().ifPresent(models::add));
    for (EstimatorModel model : models) {
      List<String> channels = model.inputSpec().all();
      all.add(new Opened(all.size(), model, model.open(placement), channels, identityOf(model)));
    }
  }

  private static String identityOf(EstimatorModel model) {
    InputSpec inputSpec = model.inputSpec();
    return "%s/%s/%s/%s/%s"
            .formatted(
                model.name(), model.kind(), inputSpec.all(), inputSpec.windowS(), inputSpec.hopS())
        + (inputSpec.baselineS() > 0 ? "/" + inputSpec.baselineS() : "");
  }

  /** Estimator by estimator, each in the order given. */
  public List<Level> estimate(List<EstimatorInput> batch) {
    List<Level> levels = new ArrayList<>();
    for (Opened opened : all) {
      List<EstimatorInput> own =
          batch.stream().filter(input -> input.estimator() == opened.index).toList();
      List<Estimator.Estimate> estimates =
          opened.estimator.estimate(own.stream().map(EstimatorInput::values).toList());
      for (int row = 0; row < own.size(); row++) {
        EstimatorInput input = own.get(row);
        levels.add(new Level(input.session(), opened.model, input.atS(), estimates.get(row)));
      }
    }
    return levels;
  }

  List<Opened> all() {
    return all;
  }

  /** A session that an estimator's predecessor began stays with it, and no other gets that one. */
  boolean mayStart(Opened opened, Set<String> running) {
    return opened.index < enabled
        && all.subList(enabled, all.size()).stream()
            .filter(old -> old.model.name().equals(opened.model.name()))
            .noneMatch(old -> running.contains(old.identity));
  }

  boolean has(String identity) {
    return all.stream().anyMatch(opened -> opened.identity.equals(identity));
  }

  @Override
  public void close() {
    all.forEach(opened -> opened.estimator.close());
  }
}
