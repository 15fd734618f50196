package dozewatch.detection.episode;

import dozewatch.detection.Floats;
import java.io.DataInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the episode logic's part of a format 1 savepoint, which had no eye tracker. */
final class Format1 {
  private static final int OPEN = 0;
  private static final int CLOSING = 1;
  private static final int SHUT = 2;
  private static final int OPENING = 3;

  /**
   * @param rise a rising edge that was waiting for alpha
   * @param fall a falling edge that was about to end the doze
   */
  record Pairing(@Nullable Doze doze, @Nullable Edge rise, @Nullable Edge fall, long lastEd) {}

  private Format1() {}

  static Pairing read(DataInput in) throws IOException {
    Doze doze = null;
    Edge rise = null;
    Edge fall = null;
    switch (in.readByte()) {
      case OPEN -> {}
      case CLOSING -> {
        rise = edge(in);
        skip(in, Float.BYTES + Long.BYTES);
      }
      case SHUT -> doze = doze(in);
      case OPENING -> {
        doze = doze(in);
        fall = edge(in);
      }
      default -> throw new IOException("unknown episode state");
    }
    var pairing = new Pairing(doze, rise, fall, in.readLong());
    // The last two scores of each edge model, then the alpha's recent evidence and its baseline.
    skip(in, 4 * Float.BYTES);
    for (int i = 0; i < 3; i++) {
      Floats.read(in);
    }
    skip(in, 2 * Integer.BYTES + 4 * Float.BYTES);
    return pairing;
  }

  private static Doze doze(DataInput in) throws IOException {
    Edge rise = edge(in);
    var doze = new Doze(rise.hop());
    doze.sa = in.readLong();
    doze.ea = in.readLong();
    doze.peakOdds = Math.min(rise.odds(), 4) + Math.min(in.readFloat(), 6);
    doze.raised = in.readInt();
    if (in.readBoolean()) {
      edge(in); // A falling edge that had been found too weak.
    }
    return doze;
  }

  private static Edge edge(DataInput in) throws IOException {
    var edge = new Edge(in.readLong(), in.readFloat());
    skip(in, 2 * Float.BYTES);
    return edge;
  }

  private static void skip(DataInput in, int bytes) throws IOException {
    in.readFully(new byte[bytes]);
  }
}
