package dozewatch.detection.signal;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Brings any number of channels to 100 Hz, a hop at a time, on the session's own grid. It takes in
 * exactly what the next hop needs before working on it, which is why chunk boundaries cannot show.
 */
public final class Conditioner {
  /** A gap up to this long counts as missing samples; a longer one starts a new stretch. */
  public static final double MAX_BRIDGED_GAP_S = 1.0;

  public interface Listener {
    /**
     * {@link #window} and {@link #quality} now speak of the hop that ends at {@code hop / 10} s.
     */
    void onHop(long hop);

    /** The stretch has ended, and another is about to start. */
    void onGap();
  }

  private final double rateHz;
  private final Resampler resampler;
  private final ChannelBuffer[] channels;
  private final Quality[] qualities;
  private boolean running;
  private long nextSample;
  private long nextHop;
  private long firstHop;

  public Conditioner(double rateHz, int channelCount) {
    this(rateHz, Collections.nCopies(channelCount, HopQuality.VEOG), false);
  }

  /**
   * For the detector's VEOG and EEG, which it also rids of spikes, heartbeats and of zeros for lost
   * packets.
   */
  Conditioner(double rateHz) {
    this(rateHz, List.of(HopQuality.VEOG, HopQuality.EEG), true);
  }

  private Conditioner(double rateHz, List<HopQuality> judges, boolean mends) {
    this.rateHz = rateHz;
    resampler = Resampler.from(rateHz);
    channels = new ChannelBuffer[judges.size()];
    Arrays.setAll(
        channels,
        i -> new ChannelBuffer(resampler, judges.get(i), mends ? new Mender(rateHz) : null));
    qualities = new Quality[channels.length];
  }

  /** The last {@link Strip#WINDOW_SAMPLES} of a channel. The array is reused. */
  public float[] window(int channel) {
    return channels[channel].window();
  }

  public Quality quality(int channel) {
    return qualities[channel];
  }

  float humUv(int channel) {
    return channels[channel].humUv();
  }

  /** How many hops the present stretch has had. */
  public long stretchHops() {
    return nextHop - firstHop;
  }

  long nextHop() {
    return nextHop;
  }

  double lastSampleS() {
    return Math.max(0, nextSample - 1) / rateHz;
  }

  /** Samples must come in order and only once. */
  public void add(long firstSample, float[][] microvolts, Listener listener) {
    if (running && firstSample > nextSample) {
      cross(firstSample - nextSample, listener);
    }
    if (microvolts[0].length == 0) {
      return;
    }
    if (!running) {
      start(firstSample, microvolts);
    }
    long end = nextSample + microvolts[0].length;
    while (nextSample < end) {
      long needed = samplesFor(nextHop);
      int count = (int) (Math.min(end, needed) - nextSample);
      for (int i = 0; i < channels.length; i++) {
        channels[i].add(microvolts[i], (int) (nextSample - firstSample), count);
      }
      nextSample += count;
      if (nextSample == needed) {
        slide(listener);
      }
    }
  }

  /** Ends the stretch with what the resampler was holding back. */
  public void finish(Listener listener) {
    long lastHop = resampler.outputsFor(nextSample) / HOP_SAMPLES;
    for (long held = nextSample; running && nextHop <= lastHop; slide(listener)) {
      int count = (int) (samplesFor(nextHop) - held);
      for (ChannelBuffer channel : channels) {
        channel.hold(count);
      }
      held += count;
    }
    running = false;
  }

  private void cross(long gapSamples, Listener listener) {
    if (gapSamples > MAX_BRIDGED_GAP_S * rateHz) {
      finish(listener);
      listener.onGap();
      return;
    }
    float[][] all = new float[channels.length][];
    Arrays.fill(all, Floats.missing((int) gapSamples));
    add(nextSample, all, listener);
  }

  private void start(long firstSample, float[][] microvolts) {
    running = true;
    nextSample = firstSample;
    nextHop = (resampler.outputsFor(firstSample) + HOP_SAMPLES - 1) / HOP_SAMPLES + 1;
    firstHop = nextHop;
    for (int i = 0; i < channels.length; i++) {
      channels[i].start(firstSample, microvolts[i][0]);
    }
  }

  /** The channel that shows the heartbeat best times it for both, since alpha can hide it. */
  private void mend() {
    double beatSample = Double.NaN;
    float most = 0;
    for (ChannelBuffer channel : channels) {
      double found = channel.mend();
      if (channel.recentSpikes() > most) {
        most = channel.recentSpikes();
        beatSample = found;
      }
    }
    for (ChannelBuffer channel : channels) {
      if (most == 0) {
        channel.beat.forget();
      } else if (!Double.isNaN(beatSample)) {
        channel.beat.expect(
            (float) (beatSample * Resampler.RATE_HZ / rateHz - (nextHop - 1) * HOP_SAMPLES));
      }
    }
  }

  private void slide(Listener listener) {
    mend();
    for (int i = 0; i < channels.length; i++) {
      qualities[i] = channels[i].slide(nextHop);
    }
    listener.onHop(nextHop++);
  }

  private long samplesFor(long hop) {
    return resampler.inputEnd(hop * HOP_SAMPLES - 1);
  }

  void storeMending(Stored stored) {
    for (ChannelBuffer channel : channels) {
      channel.storeMending(stored);
    }
  }

  public void store(Stored stored) {
    running = stored.of(running);
    nextSample = stored.of(nextSample);
    nextHop = stored.of(nextHop);
    firstHop = stored.of(firstHop);
    for (int i = 0; running && i < channels.length; i++) {
      channels[i].store(stored);
    }
  }
}
