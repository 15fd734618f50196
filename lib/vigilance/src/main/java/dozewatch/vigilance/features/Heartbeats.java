package dozewatch.vigilance.features;

import dozewatch.detection.signal.Conditioner;
import dozewatch.detection.signal.Quality;
import dozewatch.detection.signal.Strip;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the beats of a raw ECG, with a new detector for each unbroken stretch. */
public final class Heartbeats implements Conditioner.Listener {
  private final Conditioner conditioner;
  private final DoubleConsumer beats;
  private @Nullable BeatDetector detector;

  /**
   * @param beats gets each beat's time in seconds
   */
  public Heartbeats(double rateHz, DoubleConsumer beats) {
    conditioner = new Conditioner(rateHz, 1);
    this.beats = beats;
  }

  public void add(long firstSample, float[] microvolts) {
    conditioner.add(firstSample, new float[][] {microvolts}, this);
  }

  public void finish() {
    conditioner.finish(this);
    onGap();
  }

  @Override
  public void onHop(long hop) {
    if (conditioner.quality(0) == Quality.MISSING) {
      onGap();
      return;
    }
    if (detector == null) {
      double startS = Strip.seconds(hop - 1);
      detector = new BeatDetector(seconds -> beats.accept(startS + seconds));
    }
    for (int i = Strip.WINDOW_SAMPLES - Strip.HOP_SAMPLES; i < Strip.WINDOW_SAMPLES; i++) {
      detector.accept(conditioner.window(0)[i]);
    }
  }

  @Override
  public void onGap() {
    if (detector != null) {
      detector.finish();
    }
    detector = null;
  }
}
