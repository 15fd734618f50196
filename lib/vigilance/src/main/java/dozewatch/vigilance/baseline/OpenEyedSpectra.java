package dozewatch.vigilance.baseline;

import static dozewatch.vigilance.window.InputSpec.BASELINE_STEP_S;

import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.vigilance.window.InputSpec;
import dozewatch.vigilance.window.LevelWindows;
import dozewatch.vigilance.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Gathers the spectra of a session's first stretches of good signal without a closure. */
final class OpenEyedSpectra {
  /** Log power by channel, then by hertz. */
  record Spectrum(double endS, float[] logPower) {}

  private final LevelWindows stretches;
  private final List<Spectrum> gathered = new ArrayList<>();

  /** Shut eyes may go unnoticed where no closing was seen, so they must have been seen open. */
  private double openSinceS = Double.POSITIVE_INFINITY;

  private OpenEyedSpectra(LevelWindows stretches) {
    this.stretches = stretches;
  }

  static OpenEyedSpectra start(List<String> channels, double rateHz) {
    var stretch = new InputSpec(channels, List.of(), BASELINE_STEP_S, BASELINE_STEP_S, 0);
    return new OpenEyedSpectra(new LevelWindows(stretch, rateHz));
  }

  /** Their mean, once there are enough. The chunks' sizes do not change it. */
  @Nullable Spectrum accept(Chunk chunk, InputSpec inputSpec, List<EyesSeen> eyes) {
    Queue<EyesSeen> seen = new ArrayDeque<>(eyes);
    List<Window> windows = new ArrayList<>();
    stretches.accept(chunk, inputSpec.channels(), windows::add, () -> {});
    for (Window window : windows) {
      while (!seen.isEmpty() && seen.element().atS() <= window.endS()) {
        note(seen.remove());
      }
      if (window.endS() - BASELINE_STEP_S < openSinceS) {
        continue;
      }
      // A closure is found a little after it starts, so one more stretch must pass without one.
      if (gathered.size() * BASELINE_STEP_S >= inputSpec.baselineS()) {
        return new Spectrum(window.endS(), mean());
      }
      FloatBuffer logPower = FloatBuffer.allocate(window.channels().length * Equaliser.BINS);
      Arrays.stream(window.channels()).map(Equaliser::logPower).forEach(logPower::put);
      gathered.add(new Spectrum(window.endS(), logPower.array()));
    }
    seen.forEach(this::note);
    return null;
  }

  private void note(EyesSeen eyes) {
    if (eyes.isOpen()) {
      openSinceS = Math.min(openSinceS, eyes.sinceS());
    } else {
      gathered.removeIf(spectrum -> spectrum.endS > eyes.sinceS());
      openSinceS = Double.POSITIVE_INFINITY;
    }
  }

  private float[] mean() {
    float[] mean = new float[gathered.get(0).logPower.length];
    for (Spectrum spectrum : gathered) {
      for (int i = 0; i < mean.length; i++) {
        mean[i] += spectrum.logPower[i] / gathered.size();
      }
    }
    return mean;
  }

  void writeTo(DataOutput out) throws IOException {
    stretches.writeTo(out);
    out.writeDouble(openSinceS);
    out.writeInt(gathered.size());
    for (Spectrum spectrum : gathered) {
      out.writeDouble(spectrum.endS);
      Floats.write(out, spectrum.logPower);
    }
  }

  static OpenEyedSpectra read(DataInput in, int format) throws IOException {
    var spectra = new OpenEyedSpectra(LevelWindows.readFrom(in));
    if (format == 2) {
      skipDetector(in);
    }
    double openSinceS = in.readDouble();
    // That detector may have missed a doze that is under way, so its word is not taken.
    spectra.openSinceS = format == 2 ? Double.POSITIVE_INFINITY : openSinceS;
    for (int i = in.readInt(); i > 0; i--) {
      spectra.gathered.add(new Spectrum(in.readDouble(), Floats.read(in)));
    }
    return spectra;
  }

  /** In format 2 each baseline ran a detector of its own. */
  private static void skipDetector(DataInput in) throws IOException {
    SessionWindows windows = SessionWindows.read(in, 1);
    int monitorFormat = in.readByte();
    SessionMonitor.read(in, monitorFormat);
    in.readDouble();
    if (monitorFormat >= 6) {
      windows.storeMending(Stored.from(in, SessionWindows.FORMAT));
    }
  }
}
