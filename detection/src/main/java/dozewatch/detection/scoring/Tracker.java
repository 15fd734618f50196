package dozewatch.detection.scoring;

import dozewatch.detection.Floats;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * The eye tracker's network: a dense layer, an LSTM and a linear head. It steps once per hop and
 * driver, with its memory in that driver's state, so it runs here and not in ONNX Runtime, where a
 * call would cost more than the step.
 *
 * @param fingerprint of the weights
 * @param gates from the dense layer and the last output to the input, forget, cell and output gates
 * @param alarmOdds the log odds of shut eyes that start a doze
 */
public record Tracker(
    long fingerprint, Layer dense, Layer gates, Layer head, Map<Sensitivity, Float> alarmOdds)
    implements Serializable {
  public static final int CUES = 69;
  static final int OUTPUTS = 4;

  /** The input after the cues, for the first step of a network that wakes up inside a doze. */
  private static final float IN_DOZE = 4;

  private static final float TANH_LIMIT = 8;
  private static final float TANH_STEPS = 128;
  private static final float[] TANH = tanhTable();

  /**
   * @param weights a row for each input
   */
  public record Layer(float[][] weights, float[] bias) implements Serializable {
    float[] apply(float[] inputs) {
      float[] sums = bias.clone();
      for (int i = 0; i < weights.length; i++) {
        if (inputs[i] != 0) {
          Floats.addScaled(sums, weights[i], inputs[i]);
        }
      }
      return sums;
    }
  }

  public float alarmOddsAt(Sensitivity sensitivity) {
    return Objects.requireNonNull(alarmOdds.get(sensitivity));
  }

  /** The LSTM's outputs, then its cells. */
  public float[] blankMemory() {
    return new float[2 * units()];
  }

  /** Moves {@code memory} on by a hop, and returns the head's outputs. */
  public float[] step(float[] cues, boolean inDoze, float[] memory) {
    float[] inputs = Arrays.copyOf(cues, CUES + 1);
    inputs[CUES] = inDoze ? IN_DOZE : 0;
    float[] mixed = dense.apply(inputs);
    int units = units();
    float[] joined = new float[mixed.length + units];
    for (int i = 0; i < mixed.length; i++) {
      joined[i] = Math.max(0, mixed[i]);
    }
    System.arraycopy(memory, 0, joined, mixed.length, units);
    float[] gate = gates.apply(joined);
    for (int i = 0; i < units; i++) {
      float cell =
          sigmoid(gate[units + i]) * memory[units + i]
              + sigmoid(gate[i]) * tanh(gate[2 * units + i]);
      memory[units + i] = cell;
      memory[i] = sigmoid(gate[3 * units + i]) * tanh(cell);
    }
    return head.apply(memory);
  }

  private int units() {
    return head.weights.length;
  }

  private static float sigmoid(float x) {
    return 0.5f + 0.5f * tanh(x / 2);
  }

  /** From a table: the same bits on every machine, at a tenth of StrictMath's cost. */
  private static float tanh(float x) {
    float position = (Floats.clamp(x, -TANH_LIMIT, TANH_LIMIT) + TANH_LIMIT) * TANH_STEPS;
    int below = (int) position;
    return TANH[below] + (TANH[below + 1] - TANH[below]) * (position - below);
  }

  private static float[] tanhTable() {
    float[] table = new float[(int) (2 * TANH_LIMIT * TANH_STEPS) + 2];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) StrictMath.tanh(i / TANH_STEPS - TANH_LIMIT);
    }
    return table;
  }
}
