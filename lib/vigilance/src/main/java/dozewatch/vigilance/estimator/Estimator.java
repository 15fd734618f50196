package dozewatch.vigilance.estimator;

import dozewatch.vigilance.window.Window;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Estimates how drowsy a driver is, in two steps: one per session, one batched across sessions. */
public interface Estimator extends AutoCloseable {
  /** Format 2 has a baseline, which an older reader would pass over. */
  int MANIFEST_FORMAT = 2;

  /**
   * @param level from 0, alert, to 1
   * @param low with {@code high}, a 95% interval
   * @param outputs whatever else the estimator shows, by name
   */
  record Estimate(
      double level,
      String label,
      OptionalDouble low,
      OptionalDouble high,
      Map<String, float[]> outputs) {}

  /** How many numbers {@link #prepare} keeps between a session's windows. */
  default int memorySize() {
    return 0;
  }

  /**
   * Called for each of a session's windows in order.
   *
   * @param memory stored with the session; all zeros at its start and after a gap
   */
  float[] prepare(Window window, float[] memory);

  List<Estimate> estimate(List<float[]> prepared);

  @Override
  default void close() {}
}
