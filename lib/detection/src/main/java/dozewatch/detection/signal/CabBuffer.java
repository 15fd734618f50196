package dozewatch.detection.signal;

import dozewatch.detection.Chunk;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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

  void writeTo(DataOutput out) throws IOException {
    out.writeInt(waiting.size());
    for (Map.Entry<Long, Integer> hop : waiting.entrySet()) {
      out.writeLong(hop.getKey());
      out.writeByte(hop.getValue());
    }
  }

  void readFrom(DataInput in) throws IOException {
    for (int i = in.readInt(); i > 0; i--) {
      waiting.put(in.readLong(), (int) in.readByte());
    }
  }
}
