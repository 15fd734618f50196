package dozewatch.vigilance;

import dozewatch.detection.scoring.Placement;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.window.InputSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The enabled estimators, open for one thread. */
public final class Estimators implements AutoCloseable {
  private final List<EstimatorModel> models;
  private final List<Estimator> opened;
  private final List<List<String>> channels;
  private final List<String> identities;
  private final int enabled;

  public Estimators(List<EstimatorModel> enabled, Placement placement) {
    this.enabled = enabled.size();
    models =
        Stream.concat(
                enabled.stream(), enabled.stream().flatMap(model -> model.predecessor().stream()))
            .toList();
    opened = models.stream().map(model -> model.open(placement)).toList();
    channels = models.stream().map(model -> model.inputSpec().all()).toList();
    identities = models.stream().map(Estimators::identityOf).toList();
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
    for (int i = 0; i < models.size(); i++) {
      int index = i;
      List<EstimatorInput> own =
          batch.stream().filter(input -> input.estimator() == index).toList();
      List<Estimator.Estimate> estimates =
          opened.get(index).estimate(own.stream().map(EstimatorInput::values).toList());
      for (int row = 0; row < own.size(); row++) {
        levels.add(
            new Level(
                own.get(row).session(), models.get(index), own.get(row).atS(), estimates.get(row)));
      }
    }
    return levels;
  }

  public boolean isEmpty() {
    return models.isEmpty();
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

  /** A session that an estimator's predecessor began stays with it, and no other gets that one. */
  boolean mayStart(int index, Set<String> running) {
    return index < enabled
        && IntStream.range(enabled, models.size())
            .noneMatch(
                old ->
                    models.get(old).name().equals(models.get(index).name())
                        && running.contains(identity(old)));
  }

  boolean has(String identity) {
    return identities.contains(identity);
  }

  @Override
  public void close() {
    opened.forEach(Estimator::close);
  }
}
