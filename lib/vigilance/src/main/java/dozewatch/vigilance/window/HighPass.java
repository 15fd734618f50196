package dozewatch.vigilance.window;

import dozewatch.detection.Stored;
import dozewatch.detection.signal.Resampler;
import uk.me.berndporr.iirj.Biquad;
import uk.me.berndporr.iirj.Butterworth;

/** A causal second-order Butterworth at 0.5 Hz. iirj designs it, but cannot store its state. */
public final class HighPass {
  private static final Biquad DESIGN = design();

  private double first;
  private double second;

  private static Biquad design() {
    var butterworth = new Butterworth();
    butterworth.highPass(2, Resampler.RATE_HZ, 0.5);
    return butterworth.getBiquad(0);
  }

  /** As if the input had always been {@code level}, so that an offset makes no transient. */
  public void settleAt(double level) {
    first = -DESIGN.getB0() * level;
    second = DESIGN.getB2() * level;
  }

  public float next(double input) {
    double output = DESIGN.getB0() * input + first;
    first = DESIGN.getB1() * input - DESIGN.getA1() * output + second;
    second = DESIGN.getB2() * input - DESIGN.getA2() * output;
    return (float) output;
  }

  public void store(Stored stored) {
    first = stored.of(first);
    second = stored.of(second);
  }
}
