package dozewatch.vigilance;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtSession;
import dozewatch.detection.scoring.Network;
import dozewatch.detection.scoring.Placement;
import dozewatch.vigilance.estimator.Estimator;
import dozewatch.vigilance.estimator.Kind;
import dozewatch.vigilance.features.MlpFeatures;
import dozewatch.vigilance.window.Window;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A classifier in ONNX Runtime. Its level is the expected class, scaled to run from 0 to 1. */
final class NetworkEstimator implements Estimator {
  private static final String WINDOWS = "windows";
  private static final String PROBABILITIES = "probabilities";

  /** Bounds the memory of a run; the full DSTCLN needs megabytes per window. */
  private static final int MAX_ROWS = 32;

  private final EstimatorModel model;
  private final Network network;
  private final long[] rowShape;

  NetworkEstimator(EstimatorModel model, Placement placement) {
    this.model = model;
    int channels = model.inputSpec().channels().size();
    rowShape =
        model.kind() == Kind.MLP
            ? new long[] {MlpFeatures.count(channels)}
            : new long[] {channels, model.inputSpec().samples()};
    int size = (int) (rowShape.length == 1 ? rowShape[0] : rowShape[0] * rowShape[1]);
    network =
        Network.open(
            model.file(),
            placement,
            trial -> {
              if (!trial.inputName().equals(WINDOWS)) {
                throw new IllegalStateException("it needs an input \"" + WINDOWS + "\"");
              }
              run(trial, Collections.nCopies(2, new float[size]));
            },
            "the network does not fit it");
  }

  @Override
  public float[] prepare(Window window, float[] memory) {
    return model.kind().networkInput(window);
  }

  @Override
  public List<Estimate> estimate(List<float[]> prepared) {
    List<Estimate> estimates = new ArrayList<>();
    try {
      for (int from = 0; from < prepared.size(); from += MAX_ROWS) {
        estimates.addAll(
            run(network, prepared.subList(from, Math.min(prepared.size(), from + MAX_ROWS))));
      }
    } catch (IllegalStateException e) {
      throw new IllegalStateException("the estimator " + model.name() + " failed to run", e);
    }
    return estimates;
  }

  private List<Estimate> run(Network opened, List<float[]> rows) {
    FloatBuffer input = FloatBuffer.allocate(rows.size() * rows.get(0).length);
    rows.forEach(input::put);
    long[] shape = new long[rowShape.length + 1];
    shape[0] = rows.size();
    System.arraycopy(rowShape, 0, shape, 1, rowShape.length);
    return opened.run(input.flip(), shape, result -> byRow(result, rows.size())).stream()
        .map(this::estimate)
        .toList();
  }

  private static List<Map<String, float[]>> byRow(OrtSession.Result result, int rows) {
    List<Map<String, float[]>> outputs =
        Stream.<Map<String, float[]>>generate(LinkedHashMap::new).limit(rows).toList();
    for (Map.Entry<String, OnnxValue> output : result) {
      FloatBuffer values = ((OnnxTensor) output.getValue()).getFloatBuffer();
      for (Map<String, float[]> row : outputs) {
        float[] own = new float[values.limit() / rows];
        values.get(own);
        row.put(output.getKey(), own);
      }
    }
    return outputs;
  }

  private Estimate estimate(Map<String, float[]> outputs) {
    float[] probabilities = outputs.getOrDefault(PROBABILITIES, new float[0]);
    if (probabilities.length < 2 || probabilities.length != model.labels().size()) {
      throw new IllegalStateException("it needs an output \"probabilities\" with one per label");
    }
    double level = 0;
    int likeliest = 0;
    for (int i = 0; i < probabilities.length; i++) {
      level += (double) probabilities[i] * i / (probabilities.length - 1);
      likeliest = probabilities[i] > probabilities[likeliest] ? i : likeliest;
    }
    return new Estimate(
        level,
        model.labels().get(likeliest),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        outputs);
  }

  @Override
  public void close() {
    network.close();
  }
}
