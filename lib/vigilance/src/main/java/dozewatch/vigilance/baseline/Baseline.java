package dozewatch.vigilance.baseline;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Session;
import dozewatch.vigilance.baseline.OpenEyedSpectra.Spectrum;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A driver's own spectrum at the start of a session, against which later windows are judged. Once
 * it is complete it never changes, so it cannot follow a driver who grows drowsy.
 */
public final class Baseline {
  /** Against itself, a baseline is white noise of this size, which is about that of an EEG. */
  public static final double LEVEL_UV = 10;

  private @Nullable OpenEyedSpectra gathering;
  private double completeAtS;
  private float[] logPower = new float[0];

  /** Only a cache, which is not stored. */
  private List<Equaliser> equalisers = List.of();

  private Baseline(@Nullable OpenEyedSpectra gathering) {
    this.gathering = gathering;
    completeAtS = gathering == null ? 0 : Double.POSITIVE_INFINITY;
  }

  /** For an estimator without a baseline, one that passes every window as it is. */
  public static Baseline start(InputSpec inputSpec, Session session) {
    return new Baseline(
        inputSpec.baselineS() > 0
            ? OpenEyedSpectra.start(inputSpec.channels(), session.rateHz())
            : null);
  }

  public static Baseline none() {
    return new Baseline(null);
  }

  /** Takes each chunk before its windows are asked for, with what the detector saw in it. */
  public void accept(Chunk chunk, InputSpec inputSpec, List<EyesSeen> eyes) {
    Spectrum mean = gathering == null ? null : gathering.accept(chunk, inputSpec, eyes);
    if (mean != null) {
      completeAtS = mean.endS();
      logPower = mean.logPower();
      gathering = null;
    }
  }

  /** Empty for a window that ends before the baseline is complete. */
  public Optional<Window> relative(Window window) {
    if (window.endS() < completeAtS) {
      return Optional.empty();
    }
    if (equalisers.isEmpty()) {
      equalisers =
          IntStream.range(0, logPower.length / Equaliser.BINS)
              .mapToObj(channel -> new Equaliser(logPower, channel))
              .toList();
    }
    float[][] channels = window.channels().clone();
    for (int i = 0; i < equalisers.size(); i++) {
      channels[i] = equalisers.get(i).apply(channels[i]);
    }
    return Optional.of(new Window(window.endS(), channels));
  }

  public boolean isComplete() {
    return gathering == null;
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeBoolean(gathering != null);
    if (gathering != null) {
      gathering.writeTo(out);
    }
    out.writeDouble(completeAtS);
    Floats.write(out, logPower);
  }

  public static Baseline read(DataInput in, int format) throws IOException {
    var baseline = new Baseline(in.readBoolean() ? OpenEyedSpectra.read(in, format) : null);
    baseline.completeAtS = in.readDouble();
    baseline.logPower = Floats.read(in);
    return baseline;
  }
}
