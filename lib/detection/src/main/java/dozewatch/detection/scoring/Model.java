package dozewatch.detection.scoring;

import dozewatch.detection.signal.Resampler;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One network and its manifest entry.
 *
 * @param source where it came from, for messages
 */
public record Model(
    String source,
    byte[] onnx,
    int rateHz,
    double windowS,
    double threshold,
    @Nullable Screen screen)
    implements Serializable {
  /**
   * A far smaller network that guesses the model's score.
   *
   * @param below a guess under this stands, and the model does not run
   */
  public record Screen(Model network, double below) implements Serializable {}

  /** The window's length in the conditioned signal. */
  public int conditionedSamples() {
    return (int) Math.round(windowS * Resampler.RATE_HZ);
  }

  /** The window's length at the network's own rate. */
  int inputSamples() {
    return (int) Math.round(windowS * rateHz);
  }

  /** A probability moved so that this model's threshold lies at one half. */
  float recentre(float probability) {
    double odds = probability * (1 - threshold);
    return (float) (odds / (odds + (1 - probability) * threshold));
  }

  /** Itself and its screen. */
  List<Model> networks() {
    return screen == null ? List.of(this) : List.of(this, screen.network);
  }
}
