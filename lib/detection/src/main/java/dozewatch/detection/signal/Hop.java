package dozewatch.detection.signal;

/**
 * One hop of a strip, with the measures that several watchers share.
 *
 * @param smoothVeog from {@link Pulse#smoothed}
 */
public record Hop(long number, Channel veog, Channel eeg, float[] smoothVeog, Pulse pulse) {
  /** A channel's windows end before {@code end} in {@code samples}. */
  public record Channel(float[] samples, int end, Quality quality, float humUv, Bands bands) {
    static Channel of(Strip.ChannelWindows channel, int index, Bands bands) {
      return new Channel(
          channel.samples(),
          channel.end(index),
          channel.quality(index),
          channel.humUv()[index],
          bands);
    }
  }

  public static Hop of(Strip strip, int index) {
    int end = strip.veog().end(index);
    Channel veog = Channel.of(strip.veog(), index, Bands.ofVeog(strip.veog().samples(), end));
    float[] smooth = Pulse.smoothed(veog.samples, veog.end);
    return new Hop(
        strip.firstHop() + index,
        veog,
        Channel.of(strip.eeg(), index, Bands.ofEeg(strip.eeg().samples(), end)),
        smooth,
        Pulse.in(smooth, 1));
  }

  /** How far the VEOG rose between two moments, given in samples before the window's end. */
  public float veogChange(int fromAgo, int toAgo) {
    int last = smoothVeog.length - 1;
    return smoothVeog[last - toAgo] - smoothVeog[last - fromAgo];
  }
}
