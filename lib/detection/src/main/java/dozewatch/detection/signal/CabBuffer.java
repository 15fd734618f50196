package dozewatch.detection.signal;

import dozewatch.detection.Chunk;
import dozewatch.detection.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Holds the bits of each hop's {@link CabInput} until the resampler has got to that hop. */
final class CabBuffer {
  private final NavigableMap<Long, Integer> waiting = new TreeMap<>();

  void add(Chunk chunk) {
    for (int channel = 0; channel < CabInput.CHANNELS.size(); channel++) {
      float[] samples = chunk.others().get(CabInput.CHANNELS.get(channel));
      long lastHop = -1;
      int lastBits = 0;
      for (int i = 0; samples != null && i < samples.length; i++) {
        long hop = CabInput.hopOf(chunk, i);
        int bits = CabInput.bitsOf(channel, samples[i]);
        if (hop != lastHop || bits != lastBits) {
          waiting.merge(hop, bits, (known, more) -> known | more);
        }
        lastHop = hop;
        lastBits = bits;
      }
    }
  }

  byte take(long hop) {
    if (waiting.isEmpty()) {
      return 0;
    }
    int bits = waiting.getOrDefault(hop, 0);
    waiting.headMap(hop, true).clear();
    return (byte) bits;
  }

  void store(Stored stored) {
    List<Map.Entry<Long, Integer>> hops = new ArrayList<>(waiting.entrySet());
    stored.all(
        hops,
        (hop, out) -> {
          out.writeLong(hop.getKey());
          out.writeByte(hop.getValue());
        },
        in -> Map.entry(in.readLong(), (int) in.readByte()));
    hops.forEach(hop -> waiting.putIfAbsent(hop.getKey(), hop.getValue()));
  }
}
