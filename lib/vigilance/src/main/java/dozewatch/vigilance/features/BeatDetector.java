package dozewatch.vigilance.features;

import dozewatch.detection.signal.Resampler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import uk.me.berndporr.iirj.Butterworth;

/**
 * Pan and Tompkins' QRS detector on a 100 Hz stream: band-pass, slope, square, integrate, then
 * adaptive thresholds with a T-wave test and a search back. Times are in samples unless named.
 */
public final class BeatDetector {
  // The paper has 5 to 15 Hz.
  private static final double LOW_HZ = 8;
  private static final double HIGH_HZ = 20;
  private static final double THRESHOLD_SHARE = 0.3;
  private static final double FILTER_DELAY = 3.5;
  private static final int INTEGRATION = 15;
  private static final int REFRACTORY = 20;
  private static final int T_WAVE = 36;
  private static final int LEARNING = 200;
  private static final double OVERDUE = 1.66;
  private static final int KEPT = 64;

  /**
   * {@code height} is the root of the integrated energy, so one tall beat does not hide the next.
   */
  private record Peak(long at, double height, double slope, double time) {}

  private final Butterworth filter = new Butterworth();
  private final DoubleConsumer out;
  private final double[] filtered = new double[KEPT];
  private final double[] slopes = new double[KEPT];
  private final List<Peak> rejected = new ArrayList<>();
  private @Nullable Peak rising;
  private @Nullable Peak lastBeat;
  private double offset = Double.NaN;
  private double previousHeight;
  private long now;
  private double signalLevel;
  private double noiseLevel;
  private double usualInterval = Resampler.RATE_HZ;
  private long lastChange;

  /**
   * @param out hears each beat's time in seconds, in order, some 0.3 s after it
   */
  public BeatDetector(DoubleConsumer out) {
    this.out = out;
    filter.bandPass(2, Resampler.RATE_HZ, (LOW_HZ + HIGH_HZ) / 2, HIGH_HZ - LOW_HZ);
  }

  static double[] beatsIn(float[] ecg) {
    DoubleStream.Builder beats = DoubleStream.builder();
    var detector = new BeatDetector(beats);
    for (float sample : ecg) {
      detector.accept(sample);
    }
    detector.finish();
    return beats.build().toArray();
  }

  public void accept(double microvolts) {
    offset = Double.isNaN(offset) ? microvolts : offset;
    filtered[slot(now)] = filter.filter(microvolts - offset);
    slopes[slot(now)] = filtered[slot(now)] - filtered[slot(now - 1)];
    double energy = 0;
    for (int ago = 0; ago < INTEGRATION; ago++) {
      energy += slopes[slot(now - ago)] * slopes[slot(now - ago)];
    }
    double height = Math.sqrt(energy);
    if (height > previousHeight && (rising == null || height > rising.height)) {
      rising = peak(height);
    }
    previousHeight = height;
    if (rising != null && now - rising.at >= REFRACTORY) {
      judge(rising);
      rising = null;
    }
    if (now == LEARNING) {
      learn();
    } else if (now > LEARNING) {
      searchBack();
    }
    now++;
  }

  /** Judges the last peak without waiting for a taller one. */
  public void finish() {
    if (rising != null) {
      judge(rising);
      rising = null;
    }
  }

  private Peak peak(double height) {
    long tallest = now - 1;
    double slope = 0;
    for (long at = now - INTEGRATION; at < now; at++) {
      tallest = size(at) > size(tallest) ? at : tallest;
      slope = Math.max(slope, Math.abs(slopes[slot(at)]));
    }
    // A parabola through the top places the beat between samples, which HRV needs.
    double bend = size(tallest - 1) - 2 * size(tallest) + size(tallest + 1);
    double shift =
        bend < 0
            ? Math.max(-0.5, Math.min(0.5, (size(tallest - 1) - size(tallest + 1)) / (2 * bend)))
            : 0;
    return new Peak(now, height, slope, tallest + shift - FILTER_DELAY);
  }

  private double size(long at) {
    return Math.abs(filtered[slot(at)]);
  }

  /** The first two seconds set the levels, and are then judged like the rest. */
  private void learn() {
    List<Peak> early = List.copyOf(rejected);
    rejected.clear();
    signalLevel = early.stream().mapToDouble(Peak::height).max().orElse(0);
    early.forEach(this::classify);
  }

  private void judge(Peak peak) {
    if (now <= LEARNING) {
      rejected.add(peak);
    } else {
      classify(peak);
    }
  }

  private void classify(Peak peak) {
    if (peak.height > threshold() && !isTWave(peak)) {
      beat(peak, 0.125);
    } else {
      noiseLevel += (peak.height - noiseLevel) / 8;
      rejected.add(peak);
    }
  }

  private double threshold() {
    return noiseLevel + THRESHOLD_SHARE * (signalLevel - noiseLevel);
  }

  private boolean isTWave(Peak peak) {
    return lastBeat != null
        && (peak.time - lastBeat.time < REFRACTORY
            || (peak.at - lastBeat.at < T_WAVE && peak.slope < lastBeat.slope / 2));
  }

  private void searchBack() {
    if (now - lastChange <= OVERDUE * usualInterval + REFRACTORY) {
      return;
    }
    var missed =
        rejected.stream()
            .filter(peak -> peak.height > threshold() / 2 && !isTWave(peak))
            .max(Comparator.comparingDouble(Peak::height));
    if (missed.isPresent()) {
      beat(missed.get(), 0.25);
    } else {
      // An artefact has left the threshold above every beat.
      signalLevel = Math.max(2 * noiseLevel, signalLevel / 2);
      rejected.clear();
      lastChange = now;
    }
  }

  private void beat(Peak peak, double weight) {
    double height = signalLevel > 0 ? Math.min(peak.height, 2 * signalLevel) : peak.height;
    signalLevel += weight * (height - signalLevel);
    if (lastBeat != null) {
      usualInterval +=
          ((double) Math.min(peak.at - lastBeat.at, 2L * Resampler.RATE_HZ) - usualInterval) / 8;
    }
    rejected.removeIf(other -> other.at <= peak.at);
    lastBeat = peak;
    lastChange = peak.at;
    out.accept(Math.max(0, peak.time) / Resampler.RATE_HZ);
  }

  private static int slot(long at) {
    return Math.floorMod(at, KEPT);
  }
}
