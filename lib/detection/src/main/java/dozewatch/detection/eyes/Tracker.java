package dozewatch.detection.eyes;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;

/**
 * The eye tracker's network: a dense layer, an LSTM and a linear head. It steps once per hop and
 * driver, with its memory in that driver's state, so it runs here and not in ONNX Runtime, where a
 * call would cost more than the step.
 *
 * @param fingerprint of the weights
 * @param gates from the dense layer and the last output to the input, forget, cell and output gates
 * @param alarmOdds the manifest's thresholds, as log odds of shut eyes
 */
public record Tracker(
    long fingerprint, Layer dense, Layer gates, Layer head, Map<Sensitivity, Float> alarmOdds)
    implements Serializable {
  public static final int CUES = Cue.COLUMNS.size();
  static final int OUTPUTS = 4;

  /** The input after the cues, for the first step of a network that wakes up inside a doze. */
  private static final float IN_DOZE = 4;

  private static final float TANH_LIMIT = 8;
  private static final ThreadLocal<Room> ROOMS = new ThreadLocal<>();

  /**
   * @param weights a row for each input
   */
  public record Layer(float[][] weights, float[] bias) implements Serializable {
    /** Four rows at a time, which is as many as the JIT still turns into vector code. */
    void apply(float[] inputs, int[] rows, float[] sums) {
      int count = 0;
      for (int i = 0; i < weights.length; i++) {
        rows[count] = i;
        // Without a branch, which could not be predicted: 1 unless the input is zero.
        count += -(Float.floatToRawIntBits(inputs[i]) & Integer.MAX_VALUE) >>> 31;
      }
      System.arraycopy(bias, 0, sums, 0, sums.length);
      for (int at = 0; at < count; at += 4) {
        int a = rows[at];
        int b = rows[Math.min(at + 1, count - 1)];
        int c = rows[Math.min(at + 2, count - 1)];
        int d = rows[Math.min(at + 3, count - 1)];
        add(
            sums,
            weights[a],
            inputs[a],
            weights[b],
            at + 1 < count ? inputs[b] : 0,
            weights[c],
            at + 2 < count ? inputs[c] : 0,
            weights[d],
            at + 3 < count ? inputs[d] : 0);
      }
    }

    private static void add(
        float[] sums,
        float[] a,
        float timesA,
        float[] b,
        float timesB,
        float[] c,
        float timesC,
        float[] d,
        float timesD) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] = sums[i] + a[i] * timesA + b[i] * timesB + c[i] * timesC + d[i] * timesD;
      }
    }

    /** For the head, whose rows are too short for vectors. */
    float[] applyToFour(float[] inputs) {
      float a = bias[0];
      float b = bias[1];
      float c = bias[2];
      float d = bias[3];
      for (int i = 0; i < weights.length; i++) {
        float[] row = weights[i];
        a += row[0] * inputs[i];
        b += row[1] * inputs[i];
        c += row[2] * inputs[i];
        d += row[3] * inputs[i];
      }
      return new float[] {a, b, c, d};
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
    Room room = room();
    float[] inputs = room.inputs;
    System.arraycopy(cues, 0, inputs, 0, CUES);
    inputs[CUES] = inDoze ? IN_DOZE : 0;
    float[] mixed = room.mixed;
    dense.apply(inputs, room.rows, mixed);
    int units = units();
    float[] joined = room.joined;
    for (int i = 0; i < mixed.length; i++) {
      joined[i] = Math.max(0f, mixed[i]);
    }
    System.arraycopy(memory, 0, joined, mixed.length, units);
    float[] gate = room.gate;
    gates.apply(joined, room.rows, gate);
    for (int i = 0; i < 2 * units; i++) {
      gate[i] /= 2;
    }
    for (int i = 3 * units; i < 4 * units; i++) {
      gate[i] /= 2;
    }
    tanh(gate);
    float[] cells = room.cells;
    for (int i = 0; i < units; i++) {
      cells[i] =
          sigmoid(gate[units + i]) * memory[units + i] + sigmoid(gate[i]) * gate[2 * units + i];
    }
    System.arraycopy(cells, 0, memory, units, units);
    tanh(cells);
    for (int i = 0; i < units; i++) {
      memory[i] = sigmoid(gate[3 * units + i]) * cells[i];
    }
    return head.applyToFour(memory);
  }

  /**
   * A step's working arrays. Made anew each time, they were the job's largest source of garbage.
   */
  private static final class Room {
    final float[] inputs = new float[CUES + 1];
    final float[] mixed;
    final float[] joined;
    final float[] gate;
    final float[] cells;
    final int[] rows;

    Room(int width, int units) {
      mixed = new float[width];
      joined = new float[width + units];
      gate = new float[4 * units];
      cells = new float[units];
      rows = new int[Math.max(inputs.length, joined.length) + 1];
    }
  }

  private Room room() {
    Room room = ROOMS.get();
    if (room == null || room.mixed.length != dense.bias.length || room.cells.length != units()) {
      room = new Room(dense.bias.length, units());
      ROOMS.set(room);
    }
    return room;
  }

  private int units() {
    return head.weights.length;
  }

  private static float sigmoid(float tanhOfHalf) {
    return 0.5f + 0.5f * tanhOfHalf;
  }

  /**
   * In place, with arithmetic alone: that gives the same bits on every machine, and vector code.
   * Lambert's fraction gives the tanh of half of each value, and the doubling formula the rest.
   */
  private static void tanh(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(-TANH_LIMIT, Math.min(TANH_LIMIT, values[i])) * 0.5f;
    }
    for (int i = 0; i < values.length; i++) {
      float x = values[i];
      float square = x * x;
      float above = x * (135_135 + square * (17_325 + square * (378 + square)));
      float below = 135_135 + square * (62_370 + square * (3150 + square * 28));
      values[i] = 2 * above * below / (above * above + below * below);
    }
  }
}
