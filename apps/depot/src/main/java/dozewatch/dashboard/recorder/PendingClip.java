package dozewatch.dashboard.recorder;

import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Clips;
import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.signal.Quality;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import dozewatch.fleet.SessionSamples;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** One clip in the making. */
final class PendingClip {
  /** Training wants ten seconds of open eyes. */
  private static final double LEAD_S = 15;

  static final double TRAIL_S = 5;
  private static final double MAX_S = 60;

  /** For the resampler, at both ends. */
  private static final double MARGIN_S = 0.3;

  final Clips.Wanted wanted;
  private final long firstSample;
  private final Clip clip;
  private final SessionSamples samples;
  private long lastHop = -1;
  private boolean sawStart;
  private boolean sawEnd;

  PendingClip(Clips.Wanted wanted) {
    this.wanted = wanted;
    double fromS = Math.max(0, Math.floor(wanted.sd() - LEAD_S));
    firstSample = Math.round(fromS * Resampler.RATE_HZ);
    int length =
        (int)
            Math.round(
                Math.max(0, Math.min(MAX_S, wanted.ed() + TRAIL_S - fromS)) * Resampler.RATE_HZ);
    clip = new Clip(fromS, Floats.missing(length), Floats.missing(length));
    samples = new SessionSamples(wanted.key(), this::add);
  }

  /** When its first sample reached Kafka, if the drive was live and the job on time. */
  long expectedFromMs() {
    return wanted.heardMs() - Math.round((wanted.ed() - clip.fromS()) * 1000);
  }

  void accept(Chunk chunk, long sentMs) {
    if (sawEnd || !samples.owns(chunk, sentMs)) {
      return;
    }
    double rateHz = chunk.session().rateHz();
    sawStart |= chunk.firstSample() / rateHz <= clip.fromS();
    if (chunk.endSample() / rateHz > clip.fromS() - MARGIN_S) {
      samples.add(chunk);
      sawEnd = chunk.last() || chunk.endSample() / rateHz > clip.toS() + MARGIN_S;
    }
  }

  boolean sawStart() {
    return sawStart;
  }

  boolean sawEnd() {
    return sawEnd;
  }

  private void add(Strip strip) {
    for (int i = 0; i < strip.hops(); i++) {
      long hop = strip.firstHop() + i;
      // A stretch's first hop brings all that it waited for.
      int count = hop == lastHop + 1 ? Strip.HOP_SAMPLES : Strip.FULL_WINDOW_SAMPLES;
      long at = hop * Strip.HOP_SAMPLES - count - firstSample;
      copy(strip.veog(), i, count, clip.veog(), at);
      copy(strip.eeg(), i, count, clip.eeg(), at);
      lastHop = hop;
    }
  }

  private static void copy(
      Strip.ChannelWindows channel, int hop, int count, float[] into, long at) {
    for (int i = 0; i < count && channel.quality(hop) != Quality.MISSING; i++) {
      if (at + i >= 0 && at + i < into.length) {
        into[(int) (at + i)] = channel.samples()[channel.end(hop) - count + i];
      }
    }
  }

  /** Without its empty ends. Empty unless it shows some of the doze. */
  Optional<Clip> finish() {
    samples.finish();
    int[] present = IntStream.range(0, clip.veog().length).filter(clip::has).toArray();
    boolean showsDoze =
        Arrays.stream(present)
            .anyMatch(i -> i >= clip.indexOf(wanted.sd()) && i <= clip.indexOf(wanted.ed()));
    return showsDoze
        ? Optional.of(clip.slice(present[0], present[present.length - 1] + 1))
        : Optional.empty();
  }
}
