package dozewatch.detection.episode;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How many hops ago the eyes last gave a sign of being open: a blink, or a falling edge. Opening
 * blocks the alpha, so an edge through which it goes on is the eyeballs' or the electrode's.
 */
final class Signs {
  static final int LONG_AGO = 300;

  private static final float FAINT_EDGE = 0.3f;

  /** A sleeper's slow waves and rolling eyes seldom score this high. */
  private static final float CLEAR_EDGE = 0.85f;

  /** The alpha has stopped if this many hops lack it, of so many after the edge. */
  private static final int BLOCKED_HOPS = 4;

  private static final int BLOCKING_DUE = 20;

  private int anyAge = LONG_AGO;
  private int clearAge = LONG_AGO;
  private int fallAge = LONG_AGO;
  private float fallScore;
  private int blockedHops;

  void add(boolean blinked, Scores scores) {
    anyAge = blinked ? 0 : older(anyAge);
    clearAge = blinked ? 0 : older(clearAge);
    fallAge = older(fallAge);
    if (scores.falling() > FAINT_EDGE) {
      boolean isNew = fallAge > 1;
      fallScore = Math.max(isNew ? 0 : fallScore, scores.falling());
      blockedHops = isNew ? 0 : blockedHops;
      fallAge = 0;
    }
    if (fallAge <= BLOCKING_DUE) {
      // Eyes cannot close twice, so a new closure vouches for the edge as well.
      blockedHops += scores.rising() > 0.5f ? BLOCKED_HOPS : scores.alpha() < 0.5f ? 1 : 0;
      if (blockedHops >= BLOCKED_HOPS) {
        anyAge = Math.min(anyAge, fallAge);
        clearAge = fallScore > CLEAR_EDGE ? Math.min(clearAge, fallAge) : clearAge;
      }
    }
  }

  private static int older(int age) {
    return Math.min(age + 1, LONG_AGO);
  }

  int anyAge() {
    return anyAge;
  }

  int clearAge() {
    return clearAge;
  }

  /** As if the last sign, a clear one, had been this long ago. */
  void reset(int age) {
    anyAge = age;
    clearAge = age;
    fallAge = LONG_AGO;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeInt(anyAge);
    out.writeInt(clearAge);
    out.writeInt(fallAge);
    out.writeFloat(fallScore);
    out.writeInt(blockedHops);
  }

  void readFrom(DataInput in) throws IOException {
    anyAge = in.readInt();
    clearAge = in.readInt();
    fallAge = in.readInt();
    fallScore = in.readFloat();
    blockedHops = in.readInt();
  }
}
