package dozewatch.detection.signal;

import static dozewatch.detection.signal.Strip.HOP_SAMPLES;
import static dozewatch.detection.signal.Strip.WINDOW_SAMPLES;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.signal.Strip.ChannelWindows;
import dozewatch.detection.signal.Strip.Sequel;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/** Slides event-time windows over a session's ordered chunks, and packs them into strips. */
final class SlidingWindows {
  private static final int MAX_STRIP_HOPS = 64;
  private static final ChannelWindows[] NO_CHANNELS = {};
  private static final byte[] NO_HOPS = {};

  final CabBuffer cab = new CabBuffer();
  private final Session session;
  final Conditioner conditioner;

  SlidingWindows(Session session) {
    this.session = session;
    conditioner = new Conditioner(session.rateHz());
  }

  void add(Chunk chunk, Consumer<Strip> out) {
    int expectedHops = (int) Math.ceil(chunk.length() * Strip.HOPS_PER_SECOND / session.rateHz());
    var packer = new Packer(Math.max(1, Math.min(MAX_STRIP_HOPS, expectedHops)), out);
    cab.add(chunk);
    conditioner.add(chunk.firstSample(), new float[][] {chunk.veog(), chunk.eeg()}, packer);
    packer.flush();
  }

  void stop(Sequel why, Consumer<Strip> out) {
    conditioner.finish(new Packer(1, out));
    report(why, out);
  }

  void report(Sequel what, Consumer<Strip> out) {
    report(what, conditioner.lastSampleS(), out);
  }

  void report(Sequel what, double atS, Consumer<Strip> out) {
    out.accept(Strip.empty(session, conditioner.nextHop(), what, atS, Optional.empty()));
  }

  private final class Packer implements Conditioner.Listener {
    private final int capacity;
    private final Consumer<Strip> out;
    private ChannelWindows[] channels = NO_CHANNELS;
    private byte[] cabBits = NO_HOPS;
    private int hops;

    Packer(int capacity, Consumer<Strip> out) {
      this.capacity = capacity;
      this.out = out;
    }

    @Override
    public void onHop(long hop) {
      byte bits = cab.take(hop);
      if (conditioner.stretchHops() < Strip.WARM_UP_HOPS) {
        return;
      }
      if (hops == 0) {
        channels = new ChannelWindows[] {blank(), blank()};
        cabBits = new byte[capacity];
      }
      cabBits[hops] = bits;
      int count = hops == 0 ? WINDOW_SAMPLES : HOP_SAMPLES;
      for (int i = 0; i < channels.length; i++) {
        System.arraycopy(
            conditioner.window(i),
            WINDOW_SAMPLES - count,
            channels[i].samples(),
            channels[i].end(hops) - count,
            count);
        channels[i].qualities()[hops] = (byte) conditioner.quality(i).ordinal();
        channels[i].humUv()[hops] = conditioner.humUv(i);
      }
      if (++hops == capacity) {
        flush();
      }
    }

    @Override
    public void onGap() {
      flush();
      report(Sequel.GAP, out);
    }

    void flush() {
      if (hops > 0) {
        out.accept(
            new Strip(
                session,
                conditioner.nextHop() - hops,
                filled(channels[0]),
                filled(channels[1]),
                cabBits,
                Sequel.CONTINUES,
                conditioner.lastSampleS(),
                Optional.empty()));
        hops = 0;
      }
    }

    private ChannelWindows blank() {
      return new ChannelWindows(
          new float[WINDOW_SAMPLES + (capacity - 1) * HOP_SAMPLES],
          new float[capacity],
          new byte[capacity]);
    }

    private ChannelWindows filled(ChannelWindows channel) {
      return hops == capacity
          ? channel
          : new ChannelWindows(
              channel.samples(), channel.humUv(), Arrays.copyOf(channel.qualities(), hops));
    }
  }
}
