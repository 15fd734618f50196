package dozewatch.vigilance.window;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;
import static dozewatch.detection.signal.Strip.WINDOW_SAMPLES;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Conditioner;
import dozewatch.detection.signal.Quality;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** One estimator's sliding windows over one session, in a ring. */
public final class LevelWindows {
  /** A channel with more of a window flat, missing or wild than this is unusable for it. */
  private static final double MAX_FAULTY_SHARE = 0.2;

  /** A channel that stays this close to zero for a whole window is not in microvolts. */
  private static final float MIN_PEAK_UV = 0.75f;

  private final double rateHz;
  private final int required;
  private final int windowHops;
  private final int strideHops;
  private final Conditioner conditioner;
  private final HighPass[] filters;
  private final float[][] rings;
  private final byte[][] faults;

  public LevelWindows(InputSpec inputSpec, double rateHz) {
    this(
        rateHz,
        inputSpec.channels().size(),
        inputSpec.all().size(),
        Strip.hopsIn(inputSpec.windowS()),
        Strip.hopsIn(inputSpec.hopS()));
  }

  private LevelWindows(double rateHz, int required, int channels, int windowHops, int strideHops) {
    this.rateHz = rateHz;
    this.required = required;
    this.windowHops = windowHops;
    this.strideHops = strideHops;
    conditioner = new Conditioner(rateHz, channels);
    filters = new HighPass[channels];
    Arrays.setAll(filters, i -> new HighPass());
    rings = new float[channels][windowHops * HOP_SAMPLES];
    faults = new byte[channels][windowHops];
  }

  /** The chunks must be in order and without repeats. */
  public void accept(Chunk chunk, List<String> channels, Consumer<Window> out, Runnable onGap) {
    float[][] samples = new float[channels.size()][];
    Arrays.setAll(
        samples,
        i -> chunk.channel(channels.get(i)).orElseGet(() -> Floats.missing(chunk.length())));
    var listener =
        new Conditioner.Listener() {
          @Override
          public void onHop(long hop) {
            keep(hop);
            if (hop % strideHops == 0 && conditioner.stretchHops() >= windowHops) {
              emit(hop, out);
            }
          }

          @Override
          public void onGap() {
            onGap.run();
          }
        };
    conditioner.add(chunk.firstSample(), samples, listener);
    if (chunk.last()) {
      conditioner.finish(listener);
    }
  }

  private void keep(long hop) {
    int slot = (int) (hop % windowHops);
    for (int channel = 0; channel < rings.length; channel++) {
      float[] window = conditioner.window(channel);
      if (conditioner.stretchHops() == 1) {
        filters[channel].settleAt(window[WINDOW_SAMPLES - HOP_SAMPLES]);
      }
      for (int i = 0; i < HOP_SAMPLES; i++) {
        rings[channel][slot * HOP_SAMPLES + i] =
            filters[channel].next(window[WINDOW_SAMPLES - HOP_SAMPLES + i]);
      }
      // A heartbeat is as rough as noise, so an optional channel is judged only on being there.
      Quality quality = conditioner.quality(channel);
      boolean usable =
          quality == Quality.GOOD || (channel >= required && quality != Quality.MISSING);
      faults[channel][slot] = (byte) (usable ? 0 : 1);
    }
  }

  private void emit(long hop, Consumer<Window> out) {
    int oldest = (int) ((hop + 1) % windowHops) * HOP_SAMPLES;
    float[][] channels = new float[rings.length][0];
    for (int channel = 0; channel < rings.length; channel++) {
      int faulty = 0;
      for (byte fault : faults[channel]) {
        faulty += fault;
      }
      if (faulty <= MAX_FAULTY_SHARE * windowHops
          && (channel >= required || moves(rings[channel]))) {
        float[] ring = rings[channel];
        channels[channel] = Arrays.copyOfRange(ring, oldest, oldest + ring.length);
        System.arraycopy(ring, 0, channels[channel], ring.length - oldest, oldest);
      } else if (channel < required) {
        return;
      }
    }
    out.accept(new Window(Strip.seconds(hop), channels));
  }

  private static boolean moves(float[] samples) {
    for (float sample : samples) {
      if (Math.abs(sample) >= MIN_PEAK_UV) {
        return true;
      }
    }
    return false;
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeDouble(rateHz);
    for (int size : new int[] {required, rings.length, windowHops, strideHops}) {
      out.writeInt(size);
    }
    store(Stored.to(out));
  }

  public static LevelWindows readFrom(DataInput in) throws IOException {
    var windows =
        new LevelWindows(in.readDouble(), in.readInt(), in.readInt(), in.readInt(), in.readInt());
    windows.store(Stored.from(in, 1));
    return windows;
  }

  private void store(Stored stored) {
    conditioner.store(stored);
    for (int channel = 0; channel < rings.length; channel++) {
      filters[channel].store(stored);
      stored.inPlace(rings[channel]);
      for (int slot = 0; slot < windowHops; slot++) {
        faults[channel][slot] = stored.asByte(faults[channel][slot]);
      }
    }
  }
}
