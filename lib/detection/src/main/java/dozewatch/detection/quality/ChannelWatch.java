package dozewatch.detection.quality;

import dozewatch.detection.Stored;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Quality;

/** One channel's quality over the last two seconds. */
public final class ChannelWatch {
  private static final int SPAN = 20;

  /** With this many faulty hops a doze neither starts nor clears. An electrode pop makes fewer. */
  private static final int UNTRUSTED = 5;

  /** With this many, an open doze can no longer be followed. */
  private static final int LOST = 15;

  private final ContactWatch contact = new ContactWatch();
  private int faults;
  private Quality fault = Quality.GOOD;

  void add(Hop.Channel channel, boolean isBridged) {
    Quality hop = channel.quality();
    if (hop == Quality.GOOD && contact.isLoose(channel)) {
      hop = Quality.NOISY;
    } else if (hop == Quality.GOOD && isBridged) {
      hop = Quality.BRIDGED;
    }
    faults = ((faults << 1) | (hop == Quality.GOOD ? 0 : 1)) & ((1 << SPAN) - 1);
    fault = hop == Quality.GOOD ? fault : hop;
  }

  public Quality quality() {
    return isTrusted() ? Quality.GOOD : fault;
  }

  public boolean isTrusted() {
    return Integer.bitCount(faults) < UNTRUSTED;
  }

  public boolean isClean() {
    return faults == 0;
  }

  public float faultyShare() {
    return (float) Integer.bitCount(faults) / SPAN;
  }

  boolean isLost() {
    return Integer.bitCount(faults) >= LOST;
  }

  /** How many hops ago the present trouble began. */
  int troubleAge() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(faults);
  }

  /** How many hops ago the last faulty one was. */
  int goodAge() {
    return Math.min(SPAN, Integer.numberOfTrailingZeros(faults));
  }

  void store(Stored stored) {
    faults = stored.of(faults);
    fault = stored.of(fault);
    if (stored.has(2)) {
      contact.store(stored);
    } else {
      stored.skip(Float.BYTES); // The channel's usual offset.
    }
  }
}
