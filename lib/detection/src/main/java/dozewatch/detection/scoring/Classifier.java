package dozewatch.detection.scoring;

import ai.onnxruntime.OnnxTensor;
import dozewatch.detection.signal.Resampler;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/** One model in ONNX Runtime. Queue windows with {@link #add}, then {@link #take} the results. */
public final class Classifier implements AutoCloseable {
  /** Attention is quadratic in a window's length: this bounds a run's memory. */
  private static final int MAX_SQUARED_SAMPLES = 64 * 150 * 150;

  private static final int MAX_ROWS = 64;
  private static final int MAX_SCREEN_ROWS = 256;

  private final Model model;
  private final Network network;
  private final int width;
  private final int maxRows;
  private final FloatBuffer input;
  private final float[] stretched;
  private float[] results = new float[MAX_ROWS];
  private int resultCount;

  public Classifier(Model model, Placement placement) {
    this(
        model,
        placement,
        Math.max(
            2,
            Math.min(
                MAX_ROWS, MAX_SQUARED_SAMPLES / (model.inputSamples() * model.inputSamples()))));
  }

  /** A screen needs little memory, and a call costs it as much as fifty rows. */
  static Classifier ofScreen(Model screen, Placement placement) {
    return new Classifier(screen, placement, MAX_SCREEN_ROWS);
  }

  private Classifier(Model model, Placement placement, int maxRows) {
    this.model = model;
    width = model.inputSamples();
    this.maxRows = maxRows;
    stretched = new float[width];
    input =
        ByteBuffer.allocateDirect(maxRows * width * Float.BYTES)
            .order(ByteOrder.nativeOrder())
            .asFloatBuffer();
    network =
        Network.open(
            model.onnx(),
            placement,
            trial -> run(trial, input, 2, width),
            "%s does not fit its manifest. It must map float32 (batch, %d) to probabilities (batch, 2), but"
                .formatted(model.source(), width));
  }

  /** Queues the window of conditioned {@code samples} that ends before {@code end}. */
  public void add(float[] samples, int end) {
    int length = model.conditionedSamples();
    if (model.rateHz() == Resampler.RATE_HZ) {
      input.put(samples, end - length, length);
    } else {
      WindowStretcher.stretch(samples, end - length, length, model.rateHz(), stretched);
      input.put(stretched);
    }
    if (input.position() == maxRows * width) {
      runQueued();
    }
  }

  /** The positive class's probability for each window queued since the last call. */
  public float[] take() {
    if (input.position() > 0) {
      runQueued();
    }
    float[] taken = Arrays.copyOf(results, resultCount);
    resultCount = 0;
    return taken;
  }

  private void runQueued() {
    int rows = input.position() / width;
    input.clear();
    float[] positives;
    try {
      // A single row takes other kernels, which round differently.
      positives = run(network, input, Math.max(2, rows), width);
    } catch (IllegalStateException e) {
      throw new IllegalStateException(model.source() + " failed to run: " + e.getMessage(), e);
    }
    if (resultCount + rows > results.length) {
      results = Arrays.copyOf(results, 2 * (resultCount + rows));
    }
    System.arraycopy(positives, 0, results, resultCount, rows);
    resultCount += rows;
  }

  private static float[] run(Network network, FloatBuffer windows, int rows, int width) {
    return network.run(
        windows.slice(0, rows * width),
        new long[] {rows, width},
        result -> positives((OnnxTensor) result.get(0), rows));
  }

  private static float[] positives(OnnxTensor output, int rows) {
    FloatBuffer classes = output.getFloatBuffer();
    if (classes == null || classes.remaining() != 2 * rows) {
      throw new IllegalStateException("its output is " + output.getInfo());
    }
    float[] positives = new float[rows];
    for (int row = 0; row < rows; row++) {
      float negative = classes.get(2 * row);
      float positive = classes.get(2 * row + 1);
      if (!(negative >= 0 && positive >= 0 && Math.abs(negative + positive - 1) < 0.01)) {
        throw new IllegalStateException("it gave no probabilities");
      }
      positives[row] = positive;
    }
    return positives;
  }

  @Override
  public void close() {
    network.close();
  }
}
