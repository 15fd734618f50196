package dozewatch.job.options;

import dozewatch.vigilance.EstimatorModel;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag that enables drowsiness levels. */
public final class EstimatorOptions {
  @Option(
      names = "--estimator",
      paramLabel = "NAME|DIR",
      description =
          "Also estimate drowsiness levels with default, cagnn, dstcln, perclos or a model folder."
              + " Repeatable.")
  List<String> folders = new ArrayList<>();

  public List<EstimatorModel> models() {
    return EstimatorModel.readAll(folders);
  }
}
